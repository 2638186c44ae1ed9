# This is the spindle of the lathe from the book by D. Fedorynenko and S. Sapon, "Spindle
# Hydrostatic Bearings" (Chernihiv, 2016), turning a workpiece on a mandrel. The book describes
# neither the shaft nor the rear bearing. Every value that is not marked "published" is assumed,
# following the book's design rules where they apply.
format: 1
extends: lathe.yaml
name: lathe-spindle
title: Precision lathe spindle, turning
bearings:
  front:
    bore_errors:
      harmonics:                # the amplitudes are published, the phases assumed
        - {order: 2, amplitude: 2.5 um}
        - {order: 3, amplitude: 1.0 um}
        - {order: 4, amplitude: 1.6 um}
        - {order: 5, amplitude: 0.6 um}
        - {order: 6, amplitude: 0.5 um}
        - {order: 7, amplitude: 0.4 um}
        - {order: 8, amplitude: 0.8 um}
    journal_errors:
      harmonics:                # the amplitudes are published, the phases assumed
        - {order: 2, amplitude: 1 um}
        - {order: 3, amplitude: 0.25 um}
        - {order: 4, amplitude: 0.15 um}
    points: [{speed: 1500 rpm, load: {x: -400 N, y: 300 N}}]
  rear:
    diameter: 70 mm
    length: 60 mm
    clearance: 30 um
    recesses: {count: 4, angle: 70 deg, length: 48 mm, depth: 1.5 mm, first_at: 90 deg}
    grooves: {angle: 4.5 deg}
    supply: {pressure: 6 MPa, restrictor: capillary, pressure_ratio: 0.5}
    turbulence: true
    points: {speed: 1500 rpm}
thrust_bearings:
  thrust:
    inner_diameter: 84 mm
    outer_diameter: 120 mm
    clearance: 25 um
    recess: {inner_diameter: 94 mm, outer_diameter: 110 mm, depth: 1.2 mm}
    supply: {pressure: 6 MPa, restrictor: capillary, pressure_ratio: 0.5}
    turbulence: true
    points: {speed: 1500 rpm, load: -100 N}
spindle:
  sections:
    - {length: 140 mm, diameter: 70 mm, bore: 35 mm}
    - {length: 220 mm, diameter: 75 mm, bore: 35 mm}
    - {length: 160 mm, diameter: 80 mm, bore: 35 mm}    # the diameter: published
    - {length: 130 mm, diameter: 45 mm}                 # the mandrel
  supports:
    - {at: 100 mm, bearing: rear}
    - {at: 410 mm, bearing: front}
    - {at: 460 mm, bearing: thrust}
    - {at: 0 mm, name: coupling, torsional_stiffness: 200 kN*m/rad}
  joint: {at: 520 mm, stiffness: 1500 N/um, tilt_stiffness: 1 N*m/urad, tilt_damping: 25 N*m*s/rad}
  discs:
    - {at: 25 mm, diameter: 130 mm, width: 40 mm}       # the coupling
    - {at: 620 mm, diameter: 75 mm, width: 60 mm}       # the workpiece; its diameter: published
  speed: {from: 600 rpm, to: 2400 rpm, count: 4}        # published
  cutting_force: {x: -120 N, y: 250 N, z: -100 N}       # the book's cut: 0.6 mm deep, 0.115 mm a turn
  cutting_scatter: {x: 6 N, y: 12 N, to: 200 Hz}
  unbalance: {at: 620 mm, amount: 4360 g*mm}            # the amount: published
  orbit:
    speed: 1500 rpm                                     # published
    pump_ripple: {amplitude: 5 %, frequency: 192 Hz}    # published: 12 vanes at 960 rpm
