# The public names of the release 18e4e6b, which every later one must keep.
rules: [adjust_sleeve, analyse_form, analyse_probes, analyse_vibration, assemble_ring, choose_design,
  compare_ideal, compare_lumped, compare_studies, draw_samples, estimate_error, export_ross, export_sleeve,
  find_capacity, find_safe_clearance, find_schedule, fit_gap, judge_fatigue, judge_samples, map_orbit,
  mesh_film, mesh_sleeve, propose_designs, record_settings, record_study, render_sleeve, simulate_relay,
  simulate_stepper, simulate_valves, size_restrictors, solve_designs, solve_film, solve_housing, solve_samples,
  solve_sleeve, solve_spindle, solve_thrust, sweep_whirl, tabulate_coupling, tabulate_form, tabulate_orbits,
  tabulate_points, tabulate_sleeve, tabulate_spindle, trace_orbit, write_fields, write_report, write_workbook]
commands:
  run: [--out]
  publish: [--out]
  check: []
  init: [--diameter, --fixed, --load, --oil, --speed, --stiffness]
  roundness: [--angle-column, --angle-unit, --at, --clockwise, --column, --decimal, --delimiter, --encoding,
    --even, --filter, --invert, --json, --keep-slots, --orders, --plot, --sheet, --slot-depth, --unit]
  sample: [--column, --confidence, --cumulative, --decimal, --delimiter, --encoding, --group, --json,
    --lower-limit, --position, --sheet, --upper-limit]
  average: [--angle-column, --column, --decimal, --delimiter, --encoding, --json, --orders, --per-turn,
    --ratio, --sheet, --teeth]
  surface: [--confidence, --decimal, --delimiter, --encoding, --factor, --json, --response, --sheet]
  correlate: [--confidence, --decimal, --delimiter, --encoding, --json, --setting, --sheet]
  orbit: [--decimal, --delimiter, --direction, --encoding, --json, --rate, --scale, --sheet, --speed,
    --unit, --x-column, --y-column]
  vibration: [--column, --decimal, --delimiter, --encoding, --json, --lowest, --rate, --sheet, --unit]
  blank: [--bore, --bore-tolerance, --json, --outer, --outer-tolerance, --wall, --wall-tolerance]
  bend: [--json, --pitch, --radius, --worn-pitch]
keys: [accuracy, bearings, bearings.allowed_film, bearings.bore_errors, bearings.bore_errors.axial_polynomial,
  bearings.bore_errors.harmonics, bearings.bore_errors.harmonics.amplitude, bearings.bore_errors.harmonics.order,
  bearings.bore_errors.harmonics.phase, bearings.bore_errors.measured, bearings.bore_errors.measured.angle_column,
  bearings.bore_errors.measured.angle_unit, bearings.bore_errors.measured.at, bearings.bore_errors.measured.clockwise,
  bearings.bore_errors.measured.column, bearings.bore_errors.measured.decimal, bearings.bore_errors.measured.delimiter,
  bearings.bore_errors.measured.encoding, bearings.bore_errors.measured.even, bearings.bore_errors.measured.file,
  bearings.bore_errors.measured.first_at, bearings.bore_errors.measured.invert, bearings.bore_errors.measured.keep_slots,
  bearings.bore_errors.measured.mid_plane, bearings.bore_errors.measured.sheet, bearings.bore_errors.measured.slot_depth,
  bearings.bore_errors.measured.unit, bearings.bore_errors.measured_orders, bearings.cavitation, bearings.cavitation_pressure,
  bearings.clearance, bearings.diameter, bearings.diametral_clearance, bearings.grooves, bearings.grooves.angle,
  bearings.grooves.count, bearings.grooves.first_at, bearings.journal_errors, bearings.journal_errors.axial_polynomial,
  bearings.journal_errors.harmonics, bearings.journal_errors.harmonics.amplitude, bearings.journal_errors.harmonics.order,
  bearings.journal_errors.harmonics.phase, bearings.journal_errors.measured, bearings.journal_errors.measured.angle_column,
  bearings.journal_errors.measured.angle_unit, bearings.journal_errors.measured.at, bearings.journal_errors.measured.clockwise,
  bearings.journal_errors.measured.column, bearings.journal_errors.measured.decimal, bearings.journal_errors.measured.delimiter,
  bearings.journal_errors.measured.encoding, bearings.journal_errors.measured.even, bearings.journal_errors.measured.file,
  bearings.journal_errors.measured.first_at, bearings.journal_errors.measured.invert, bearings.journal_errors.measured.keep_slots,
  bearings.journal_errors.measured.mid_plane, bearings.journal_errors.measured.sheet, bearings.journal_errors.measured.slot_depth,
  bearings.journal_errors.measured.unit, bearings.journal_errors.measured_orders, bearings.length, bearings.points,
  bearings.points.closure, bearings.points.closure.count, bearings.points.closure.from, bearings.points.closure.to,
  bearings.points.load, bearings.points.load.x, bearings.points.load.x.count, bearings.points.load.x.from,
  bearings.points.load.x.to, bearings.points.load.y, bearings.points.load.y.count, bearings.points.load.y.from,
  bearings.points.load.y.to, bearings.points.position, bearings.points.position.x, bearings.points.position.x.count,
  bearings.points.position.x.from, bearings.points.position.x.to, bearings.points.position.y, bearings.points.position.y.count,
  bearings.points.position.y.from, bearings.points.position.y.to, bearings.points.speed, bearings.points.speed.count,
  bearings.points.speed.from, bearings.points.speed.to, bearings.points.tilt, bearings.points.tilt.x,
  bearings.points.tilt.x.count, bearings.points.tilt.x.from, bearings.points.tilt.x.to, bearings.points.tilt.y,
  bearings.points.tilt.y.count, bearings.points.tilt.y.from, bearings.points.tilt.y.to, bearings.recesses,
  bearings.recesses.angle, bearings.recesses.count, bearings.recesses.depth, bearings.recesses.first_at,
  bearings.recesses.length, bearings.recesses.shape, bearings.sleeve, bearings.sleeve.bush, bearings.sleeve.bush.allowed_pressure,
  bearings.sleeve.bush.bore, bearings.sleeve.bush.cavity_height, bearings.sleeve.bush.filler_modulus,
  bearings.sleeve.bush.plunger_diameter, bearings.sleeve.bush.safety_factor, bearings.sleeve.bush.thin_length,
  bearings.sleeve.bush.wall, bearings.sleeve.clamping, bearings.sleeve.clamping.first_at, bearings.sleeve.clamping.force,
  bearings.sleeve.clamping.grips, bearings.sleeve.clamping.jaw_angle, bearings.sleeve.clamping.jaws, bearings.sleeve.cone_angle,
  bearings.sleeve.coupled, bearings.sleeve.fatigue, bearings.sleeve.fatigue.from, bearings.sleeve.fatigue.to,
  bearings.sleeve.file, bearings.sleeve.friction, bearings.sleeve.front_band, bearings.sleeve.front_band.from,
  bearings.sleeve.front_band.small_diameter, bearings.sleeve.front_band.to, bearings.sleeve.housing, bearings.sleeve.housing.outer_diameter,
  bearings.sleeve.housing.poisson_ratio, bearings.sleeve.housing.youngs_modulus, bearings.sleeve.kind,
  bearings.sleeve.material, bearings.sleeve.material.endurance_limit, bearings.sleeve.material.poisson_ratio,
  bearings.sleeve.material.tensile_strength, bearings.sleeve.material.yield_strength, bearings.sleeve.material.youngs_modulus,
  bearings.sleeve.neck_bore, bearings.sleeve.neck_length, bearings.sleeve.nut_friction, bearings.sleeve.outer_diameter,
  bearings.sleeve.rear_band, bearings.sleeve.rear_band.from, bearings.sleeve.rear_band.small_diameter,
  bearings.sleeve.rear_band.to, bearings.sleeve.slot_end, bearings.sleeve.slot_end_ratio, bearings.sleeve.spacing_error,
  bearings.sleeve.tail_length, bearings.sleeve.thread_pitch, bearings.sleeve.unit, bearings.sleeve.web,
  bearings.supply, bearings.supply.compliance, bearings.supply.diameter, bearings.supply.discharge_coefficient,
  bearings.supply.flow, bearings.supply.flow_factors, bearings.supply.gain, bearings.supply.gap, bearings.supply.length,
  bearings.supply.line_volume, bearings.supply.pressure, bearings.supply.pressure_ratio, bearings.supply.resistance,
  bearings.supply.restrictor, bearings.supply.retune, bearings.supply.shut_off, bearings.supply.sill_diameter,
  bearings.supply.sized_at_closure, bearings.thermal_growth, bearings.thermal_growth.bore, bearings.thermal_growth.bore_expansion,
  bearings.thermal_growth.housing, bearings.thermal_growth.housing_expansion, bearings.thermal_growth.journal,
  bearings.thermal_growth.journal_expansion, bearings.thermal_growth.reference, bearings.tolerances, bearings.tolerances.at,
  bearings.tolerances.at.closure, bearings.tolerances.at.closure.count, bearings.tolerances.at.closure.from,
  bearings.tolerances.at.closure.to, bearings.tolerances.at.load, bearings.tolerances.at.load.x, bearings.tolerances.at.load.x.count,
  bearings.tolerances.at.load.x.from, bearings.tolerances.at.load.x.to, bearings.tolerances.at.load.y,
  bearings.tolerances.at.load.y.count, bearings.tolerances.at.load.y.from, bearings.tolerances.at.load.y.to,
  bearings.tolerances.at.position, bearings.tolerances.at.position.x, bearings.tolerances.at.position.x.count,
  bearings.tolerances.at.position.x.from, bearings.tolerances.at.position.x.to, bearings.tolerances.at.position.y,
  bearings.tolerances.at.position.y.count, bearings.tolerances.at.position.y.from, bearings.tolerances.at.position.y.to,
  bearings.tolerances.at.speed, bearings.tolerances.at.speed.count, bearings.tolerances.at.speed.from,
  bearings.tolerances.at.speed.to, bearings.tolerances.at.tilt, bearings.tolerances.at.tilt.x, bearings.tolerances.at.tilt.x.count,
  bearings.tolerances.at.tilt.x.from, bearings.tolerances.at.tilt.x.to, bearings.tolerances.at.tilt.y,
  bearings.tolerances.at.tilt.y.count, bearings.tolerances.at.tilt.y.from, bearings.tolerances.at.tilt.y.to,
  bearings.tolerances.bore_harmonics, bearings.tolerances.bore_harmonics.amplitude, bearings.tolerances.bore_harmonics.order,
  bearings.tolerances.clearance, bearings.tolerances.distribution, bearings.tolerances.journal_harmonics,
  bearings.tolerances.journal_harmonics.amplitude, bearings.tolerances.journal_harmonics.order, bearings.tolerances.limits,
  bearings.tolerances.limits.max_flow, bearings.tolerances.limits.max_power, bearings.tolerances.limits.min_film,
  bearings.tolerances.limits.min_stiffness, bearings.tolerances.oil_temperature, bearings.tolerances.restrictors,
  bearings.tolerances.safe_share, bearings.tolerances.samples, bearings.tolerances.seed, bearings.tolerances.sensitivity_samples,
  bearings.tolerances.supply_pressure, bearings.tolerances.taper, bearings.tolerances.tilt, bearings.turbulence,
  bearings.wanted_stiffness, bearings.whirl_frequencies, bearings.whirl_frequencies.count, bearings.whirl_frequencies.from,
  bearings.whirl_frequencies.to, control, control.allowed_orbit, control.bearing, control.relay, control.relay.backlash,
  control.relay.cylinder_frequency, control.relay.damping_ratio, control.relay.dead_band, control.relay.nut_speed,
  control.relay.valve_frequency, control.schedule, control.schedule.min_film, control.schedule.power,
  control.schedule.temperature_rise, control.speed, control.stepper, control.stepper.backlash, control.stepper.damping_ratio,
  control.stepper.frequency, control.stepper.pulse_rate, control.stepper.pulses_per_turn, control.stepper.ratio,
  control.stepper.step, control.valves, control.valves.closure, control.valves.damping_ratio, control.valves.frequency,
  control.valves.gain, control.valves.largest_flow, extends, format, lubricant, lubricant.bulk_modulus,
  lubricant.density, lubricant.grade, lubricant.heat_balance, lubricant.specific_heat, lubricant.temperature,
  lubricant.viscosities, lubricant.viscosities.temperature, lubricant.viscosities.viscosity, lubricant.viscosity,
  name, search, search.accuracy, search.generations, search.mass, search.population, search.probes, search.ranking,
  search.results, search.results.at_least, search.results.at_most, search.results.goal, search.results.of,
  search.seed, search.variables, search.variables.from, search.variables.logarithmic, search.variables.sets,
  search.variables.to, search.variables.values, spindle, spindle.accelerometer, spindle.accelerometer.column,
  spindle.accelerometer.decimal, spindle.accelerometer.delimiter, spindle.accelerometer.encoding, spindle.accelerometer.file,
  spindle.accelerometer.lowest, spindle.accelerometer.rate, spindle.accelerometer.sheet, spindle.accelerometer.unit,
  spindle.closure, spindle.closure.count, spindle.closure.from, spindle.closure.to, spindle.cutting_force,
  spindle.cutting_force.x, spindle.cutting_force.y, spindle.cutting_force.z, spindle.cutting_scatter,
  spindle.cutting_scatter.from, spindle.cutting_scatter.to, spindle.cutting_scatter.x, spindle.cutting_scatter.y,
  spindle.discs, spindle.discs.at, spindle.discs.bore, spindle.discs.density, spindle.discs.diameter,
  spindle.discs.diametral_inertia, spindle.discs.mass, spindle.discs.polar_inertia, spindle.discs.width,
  spindle.frequencies, spindle.frequencies.count, spindle.frequencies.from, spindle.frequencies.to, spindle.gravity,
  spindle.gravity.x, spindle.gravity.y, spindle.gravity.z, spindle.gyroscopic, spindle.joint, spindle.joint.at,
  spindle.joint.axial_stiffness, spindle.joint.damping, spindle.joint.stiffness, spindle.joint.tilt_damping,
  spindle.joint.tilt_stiffness, spindle.joint.torsional_stiffness, spindle.loads, spindle.loads.at, spindle.loads.x,
  spindle.loads.y, spindle.loads.z, spindle.material, spindle.material.density, spindle.material.poisson_ratio,
  spindle.material.youngs_modulus, spindle.orbit, spindle.orbit.closure, spindle.orbit.closure.count,
  spindle.orbit.closure.from, spindle.orbit.closure.to, spindle.orbit.pump_ripple, spindle.orbit.pump_ripple.amplitude,
  spindle.orbit.pump_ripple.frequency, spindle.orbit.revolutions, spindle.orbit.seed, spindle.orbit.speed,
  spindle.orbit.speed.count, spindle.orbit.speed.from, spindle.orbit.speed.to, spindle.probes, spindle.probes.decimal,
  spindle.probes.delimiter, spindle.probes.encoding, spindle.probes.file, spindle.probes.rate, spindle.probes.scale,
  spindle.probes.sheet, spindle.probes.speed, spindle.probes.unit, spindle.probes.x_column, spindle.probes.y_column,
  spindle.rotary_inertia, spindle.sections, spindle.sections.bore, spindle.sections.diameter, spindle.sections.length,
  spindle.shear, spindle.speed, spindle.speed.count, spindle.speed.from, spindle.speed.to, spindle.supports,
  spindle.supports.at, spindle.supports.axial_damping, spindle.supports.axial_stiffness, spindle.supports.bearing,
  spindle.supports.closure, spindle.supports.damping, spindle.supports.name, spindle.supports.stiffness,
  spindle.supports.tilt_damping, spindle.supports.tilt_stiffness, spindle.supports.torsional_stiffness,
  spindle.tool, spindle.tool.direction, spindle.tool.rotating, spindle.tool.work_speed, spindle.unbalance,
  spindle.unbalance.amount, spindle.unbalance.angle, spindle.unbalance.at, thrust_bearings, thrust_bearings.clearance,
  thrust_bearings.inner_diameter, thrust_bearings.outer_diameter, thrust_bearings.points, thrust_bearings.points.load,
  thrust_bearings.points.load.count, thrust_bearings.points.load.from, thrust_bearings.points.load.to,
  thrust_bearings.points.position, thrust_bearings.points.position.count, thrust_bearings.points.position.from,
  thrust_bearings.points.position.to, thrust_bearings.points.speed, thrust_bearings.points.speed.count,
  thrust_bearings.points.speed.from, thrust_bearings.points.speed.to, thrust_bearings.recess, thrust_bearings.recess.depth,
  thrust_bearings.recess.inner_diameter, thrust_bearings.recess.outer_diameter, thrust_bearings.supply,
  thrust_bearings.supply.compliance, thrust_bearings.supply.diameter, thrust_bearings.supply.discharge_coefficient,
  thrust_bearings.supply.flow, thrust_bearings.supply.flow_factors, thrust_bearings.supply.gain, thrust_bearings.supply.gap,
  thrust_bearings.supply.length, thrust_bearings.supply.line_volume, thrust_bearings.supply.pressure,
  thrust_bearings.supply.pressure_ratio, thrust_bearings.supply.resistance, thrust_bearings.supply.restrictor,
  thrust_bearings.supply.retune, thrust_bearings.supply.shut_off, thrust_bearings.supply.sill_diameter,
  thrust_bearings.supply.sized_at_closure, thrust_bearings.turbulence, title]
columns:
  capacity.csv: [status, warnings, speed_rpm, closure, tilt_x, tilt_y, min_film, direction_deg, load]
  cases.csv: [case, closure, load_x, load_y, x, y, tilt_x, tilt_y, speeds, unsolved]
  closures.csv: [speed_rpm, closure, status, warnings, nut_angle_deg, nut_torque, hysteresis, orbit, nose_orbit,
    min_film, lag]
  compliance.csv: [speed_rpm, closure, source, x, y]
  coupling.csv: [row, give, least_band_force, nut_force, rigid_k_xx, rigid_k_xy, rigid_k_xtx, rigid_k_xty,
    rigid_k_yx, rigid_k_yy, rigid_k_ytx, rigid_k_yty, rigid_k_txx, rigid_k_txy, rigid_k_txtx, rigid_k_txty,
    rigid_k_tyx, rigid_k_tyy, rigid_k_tytx, rigid_k_tyty, rigid_c_xx, rigid_c_xy, rigid_c_xtx, rigid_c_xty,
    rigid_c_yx, rigid_c_yy, rigid_c_ytx, rigid_c_yty, rigid_c_txx, rigid_c_txy, rigid_c_txtx, rigid_c_txty,
    rigid_c_tyx, rigid_c_tyy, rigid_c_tytx, rigid_c_tyty]
  deflection.csv: [speed_rpm, closure, z, x, y]
  error_motion.csv: [speed_rpm, closure, status, warnings, fixed_synchronous, fixed_asynchronous, fixed_total,
    rotating_synchronous, rotating_asynchronous, rotating_total, run_out, part_roundness, rest_x, rest_y,
    mean_radius, radius_deviation, radius_skewness, radius_kurtosis, mean_x, mean_y, mean_z, mean_tilt_x,
    mean_tilt_y, tilt_x_deviation, tilt_y_deviation, covariance_xx, covariance_yy, covariance_xy, ellipse_major,
    ellipse_minor, ellipse_angle_deg, ellipse_area, min_film, film_error]
  errors.csv: [row, force, stiffness, damping, tilt_stiffness, tilt_damping, flow, friction]
  fatigue.csv: [from_closure, to_closure, stress_amplitude, mean_stress, endurance_limit, tensile_strength,
    safety_factor, peak_stress, life, radius, from_pad_centre_deg, z]
  harmonics.csv: [part, section, z, order, amplitude, phase_deg]
  ideal.csv: [row, status, warnings, speed_rpm, closure, load_x, load_y, x, y, tilt_x, tilt_y, min_film,
    force_x, force_y, moment_tx, moment_ty, recess_pressure_1, recess_pressure_2, recess_pressure_3, recess_pressure_4,
    recess_pressure_5, centred_pressure_ratio, max_pressure, min_pressure, cavitated, flow, k_xx, k_xy,
    k_xtx, k_xty, k_yx, k_yy, k_ytx, k_yty, k_txx, k_txy, k_txtx, k_txty, k_tyx, k_tyy, k_tytx, k_tyty,
    c_xx, c_xy, c_xtx, c_xty, c_yx, c_yy, c_ytx, c_yty, c_txx, c_txy, c_txtx, c_txty, c_tyx, c_tyy, c_tytx,
    c_tyty, land_friction_power, friction_power, pumping_power, temperature_rise, viscosity, reduced]
  limits.csv: [result, side, limit, broken_by, broken_alone, front_against, margin]
  lobes.csv: [speed_rpm, closure, support, order, force, x, y]
  lumped.csv: [row, force_x, force_y, k_xx, k_xy, k_yx, k_yy, flow]
  mode_shapes.csv: [speed_rpm, closure, mode, z, x_real, y_real, x_imag, y_imag]
  modes.csv: [speed_rpm, closure, mode, kind, whirl, frequency_hz, damping_ratio, natural_frequency_hz]
  orbit.csv: [speed_rpm, closure, turns, x, y, tilt_x, tilt_y]
  orbit_spectrum.csv: [speed_rpm, closure, order, radius, fixed, rotating, part]
  part.csv: [speed_rpm, closure, angle_deg, deviation]
  points.csv: [status, warnings, speed_rpm, closure, load_x, load_y, x, y, tilt_x, tilt_y, min_film, force_x,
    force_y, moment_tx, moment_ty, recess_pressure_1, recess_pressure_2, recess_pressure_3, recess_pressure_4,
    recess_pressure_5, centred_pressure_ratio, max_pressure, min_pressure, cavitated, flow, k_xx, k_xy,
    k_xtx, k_xty, k_yx, k_yy, k_ytx, k_yty, k_txx, k_txy, k_txtx, k_txty, k_tyx, k_tyy, k_tytx, k_tyty,
    c_xx, c_xy, c_xtx, c_xty, c_yx, c_yy, c_ytx, c_yty, c_txx, c_txy, c_txtx, c_txty, c_tyx, c_tyy, c_tytx,
    c_tyty, land_friction_power, friction_power, pumping_power, temperature_rise, viscosity, draw, sleeve_stress,
    reduced, force_x_range, force_y_range, moment_tx_range, moment_ty_range]
  profiles.csv: [part, section, z, phi_deg, deviation]
  ranking.csv: [objective, mean_rank, weight, concordance, p_value]
  relay.csv: [outcome, closure, approach_time, play_deg, frequency_hz, nut_amplitude_deg, orbit_amplitude,
    predicted_frequency_hz, predicted_nut_amplitude_deg, predicted_orbit_amplitude, predicted_third_harmonic]
  relay_trace.csv: [time, relay, pinion_angle_deg, nut_angle_deg, orbit]
  response.csv: [speed_rpm, closure, frequency_hz, amplitude_xx, phase_xx_deg, amplitude_yy, phase_yy_deg,
    amplitude_xy, phase_xy_deg, amplitude_yx, phase_yx_deg, density_x, density_y]
  restrictors.csv: [recess, restrictor, resistance, diameter, length, sill_diameter, gap, compliance,
    membrane_diameter, membrane_thickness]
  roundness.csv: [part, section, z, least_squares, minimum_zone, circumscribed, inscribed, slots, left_out,
    taper, barrel, cylindricity, minimum_zone_cylindricity]
  safe_clearance.csv: [clearance, gap, min_film, share]
  sensitivity.csv: [quantity, tolerance, first_order, first_order_error, total, total_error]
  sleeve.csv: [warnings, closure, draw, nut_angle_deg, nut_force, nut_torque, nut_force_letting_out, nut_torque_letting_out,
    hysteresis, recess_pressure, least_closure, greatest_closure, taper, barrel, stretch, rear_band_pressure,
    front_band_pressure, rear_band_seated, front_band_seated, sleeve_stress, safety_factor, rms_fit_error,
    max_fit_error]
  span.csv: [speed_rpm, closure, span, nose_stiffness]
  stability.csv: [row, status, speed_rpm, closure, whirl_frequency_hz, whirl_ratio, critical_mass]
  stepper.csv: [move, pulses, time, nut_angle_deg, closure, orbit, reached, motor_torque]
  summary.csv: [speed_rpm, closure, status, warnings, nose_stiffness_x, nose_stiffness_y, nose_stiffness_z,
    nose_x, nose_y, nose_z, nose_tilt_x, nose_tilt_y, span, best_span, stiffness_at_best_span, first_frequency_hz,
    least_damping_ratio, stable, unbalance_x, unbalance_y, unbalance_phase_x_deg, unbalance_phase_y_deg,
    scatter_x, scatter_y, min_film, flow, power]
  supports.csv: [speed_rpm, closure, support, z, warnings, force_x, force_y, force_z, moment_tx, moment_ty,
    x, y, tilt_x, tilt_y, shift_z, k_xx, k_xy, k_yx, k_yy, k_zz, min_film, flow, power]
  thrust/capacity.csv: [status, speed_rpm, load_z, z, min_film]
  thrust/points.csv: [status, warnings, speed_rpm, load_z, z, min_film, force_z, recess_pressure_1, recess_pressure_2,
    centred_pressure_ratio, flow, k_zz, c_zz, land_friction_power, friction_power, pumping_power, temperature_rise,
    viscosity]
  thrust/restrictors.csv: [recess, restrictor, resistance, diameter, length]
  tolerance_samples.csv: [status, good, stiffness, min_film, flow, power]
  tolerance_summary.csv: [quantity, unit, nominal, mean, standard_deviation, least, p01, p05, median,
    p95, p99, greatest]
  valve_loop.csv: [frequency_hz, gain_1, phase_1_deg, gain_2, phase_2_deg]
  valve_step.csv: [time, journal, journal_alone, nose, nose_alone, flow]
  valves.csv: [speed_rpm, closure, status, warnings, gain, stable, gain_margin_db, phase_margin_deg, phase_crossover_hz,
    gain_crossover_hz, meets_rule, journal, journal_alone, nose, nose_alone, overshoot, settling_time,
    peak_flow, saturates]
  whirl.csv: [row, frequency_hz, k_xx, k_xy, k_xtx, k_xty, k_yx, k_yy, k_ytx, k_yty, k_txx, k_txy, k_txtx,
    k_txty, k_tyx, k_tyy, k_tytx, k_tyty, c_xx, c_xy, c_xtx, c_xty, c_yx, c_yy, c_ytx, c_yty, c_txx, c_txy,
    c_txtx, c_txty, c_tyx, c_tyy, c_tytx, c_tyty]
  yield.csv: [criterion, limit, good, samples, share, share_low, share_high]
words: [ok, overload, contact, starved, overheated, not_converged, failed, unstable, large_motion, negative_pressure,
  negative_stiffness, negative_damping, starved_recess, sleeve_yields, lift_off, self_locking, filler_pressure,
  below_allowed_film, thin_film, hot_film, capillary_flow, orifice_flow, fast_flow, gap_fit, incipient_cavity,
  turbulent_lands, unsteady_cavity, unsettled, coefficient_fit, film_memory, slow_coefficients, at_supply_pressure,
  pressure_ratio, turbulent_recesses]
python: [Study, StudyError, load_study, Study.name, Study.bearings, Study.changed, Study.solve]
