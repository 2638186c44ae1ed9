# This is the wheel spindle of the grinder from the book by D. Fedorynenko and S. Sapon, "Spindle
# Hydrostatic Bearings" (Chernihiv, 2016), in two of its adjustable bearings. The book does not
# describe the shaft. Every value is assumed unless it is marked "published".
format: 1
extends: grinder.yaml
name: grinder-spindle
title: Grinding wheel spindle in two adjustable bearings
bearings:
  front:
    journal_errors:
      harmonics:                # those of the book's lathe
        - {order: 2, amplitude: 1 um}
        - {order: 4, amplitude: 0.15 um}
    points: [{speed: 1272 rpm, closure: 20 um, load: {x: -300 N, y: -1 kN}}]
spindle:
  sections:
    - {length: 100 mm, diameter: 80 mm}
    - {length: 560 mm, diameter: 100 mm}                # the diameter: published
    - {length: 90 mm, diameter: 90 mm}
  supports:
    - {at: 170 mm, bearing: front, name: rear}          # the same design serves twice
    - {at: 590 mm, bearing: front}
    - {at: 380 mm, name: thrust, axial_stiffness: 400 N/um, axial_damping: 0.05 N*s/um}
  discs:
    - {at: 50 mm, diameter: 180 mm, width: 70 mm}       # the pulley
    - {at: 720 mm, diameter: 525 mm, width: 60 mm, density: 2400 kg/m^3}  # published: 35 m/s, 60 mm
  loads: [{at: 50 mm, y: 800 N}]                        # the belt
  speed: [0 rpm, 1272 rpm]                              # published: 21.2 Hz at most
  closure: [0 um, 10 um, 20 um]                         # published: clearances of 40, 30 and 20 um
  cutting_force: {x: -200 N, y: 100 N}                  # published: 100 to 500 N
  cutting_scatter: {x: 10 N, y: 5 N, to: 150 Hz}
  unbalance: {at: 720 mm, amount: 1000 g*mm}
  tool: {work_speed: 300 rpm}                           # published
  orbit: {revolutions: 45}
control:                        # each drive takes its default data, which are assumed
  allowed_orbit: 1.2 um
  valves: {}
  relay: {}
  stepper: {}
