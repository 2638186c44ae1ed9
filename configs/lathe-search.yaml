# yaml-language-server: $schema=study.schema.json
#
# This repeats the search from the book by D. Fedorynenko and S. Sapon, "Spindle Hydrostatic
# Bearings" (Chernihiv, 2016) for a lathe's front bearing, with four recesses at 1000 rpm. The
# bounds, objectives, limits and ranking are the book's, but every result comes from hydrospindle's
# film solver. The bearing below is the book's own optimum, so the report shows it beside the Pareto
# front.
format: 1
name: lathe-search
title: The best four-recess lathe bearing
lubricant:
  viscosity: 15 mPa*s
  density: 870 kg/m^3           # assumed
bearings:
  front:
    diameter: 160 mm
    length: 185 mm              # ten times the end land
    clearance: 11 um
    recesses:
      count: 4
      angle: 80 deg
      length: 148 mm            # eight times the end land
      depth: 0.55 mm            # 50 clearances, by the book's rule
    grooves: {angle: 0.0785 rad}
    supply: {pressure: 2 MPa, restrictor: capillary, pressure_ratio: 0.5}
    turbulence: true
    points: {speed: 1000 rpm}
search:
  mass: 10.25 kg
  variables:
    supply_pressure: {from: 1 MPa, to: 4 MPa, sets: {bearings.front.supply.pressure: 1}}
    end_land:
      from: 3 mm
      to: 30 mm
      logarithmic: true
      sets: {bearings.front.length: 10, bearings.front.recesses.length: 8}
    diameter: {from: 30 mm, to: 200 mm, logarithmic: true, sets: {bearings.front.diameter: 1}}
    clearance:
      from: 5 um
      to: 50 um
      logarithmic: true
      sets: {bearings.front.clearance: 1, bearings.front.recesses.depth: 50}
    viscosity: {from: 0.5 mPa*s, to: 20 mPa*s, logarithmic: true, sets: {lubricant.viscosity: 1}}
    recess_angle: {from: 20.05 deg, to: 78.54 deg, sets: {bearings.front.recesses.angle: 1}}
    mass: {from: 10 kg, to: 30 kg, sets: {search.mass: 1}}
  results:
    stiffness: {goal: max, at_least: 500 N/um}
    damping: {goal: max, at_least: 10 N*s/um}
    friction_power: {goal: min, at_most: 750 W}
    pumping_power: {goal: min, at_most: 1000 W}
    flow: {goal: min, at_most: 4.2 L/min}
    settling_time: {}
    stability_degree: {}
    temperature_rise: {}        # only reported; the book sets no limit
  ranking: [stiffness, damping, friction_power, pumping_power, flow]
  probes: 1024
  generations: 8
  population: 128
