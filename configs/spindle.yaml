# yaml-language-server: $schema=study.schema.json
#
# This is a shaft in two journal bearings and a thrust bearing, with the heat balance, compressible
# oil and turbulence switched on. The front bearing has the diameter and clearance of lathe.yaml.
# Every other value is assumed.
format: 1
name: spindle
title: A whole spindle, with heat and compressible oil
lubricant:
  grade: ISO VG 10
  temperature: 25 degC          # at the supply
  heat_balance: true
  bulk_modulus: 1200 MPa        # with a little air in it
bearings:
  front:
    diameter: 80 mm
    length: 80 mm
    clearance: 30 um
    recesses: {count: 4, angle: 70 deg, length: 64 mm, depth: 1.5 mm, first_at: 90 deg}
    grooves: {angle: 4.5 deg}
    supply: {pressure: 4 MPa, restrictor: membrane, pressure_ratio: 0.5, gain: 0.8}
    turbulence: true
    points:
      speed: [0 rpm, 1500 rpm, 3000 rpm]
      load: [{x: 0 N, y: -300 N}, {x: 0 N, y: -4 kN}]
  rear:
    diameter: 65 mm
    length: 55 mm
    clearance: 25 um
    recesses: {count: 4, angle: 60 deg, length: 36 mm, depth: 1.2 mm, shape: elliptical}
    supply: {pressure: 4 MPa, restrictor: capillary, pressure_ratio: 0.5}
    turbulence: true
    points:
      speed: [0 rpm, 1500 rpm, 3000 rpm]
      load: {x: 0 N, y: 1 kN}
thrust_bearings:
  thrust:
    inner_diameter: 84 mm
    outer_diameter: 120 mm
    clearance: 25 um            # at each pad
    recess: {inner_diameter: 94 mm, outer_diameter: 110 mm, depth: 1.2 mm}
    supply: {pressure: 4 MPa, restrictor: capillary, pressure_ratio: 0.5}
    turbulence: true
    points:
      speed: [0 rpm, 1500 rpm, 3000 rpm]
      load: {from: 0 kN, to: -9 kN, count: 4}
spindle:
  sections:
    - {length: 110 mm, diameter: 65 mm, bore: 30 mm}
    - {length: 230 mm, diameter: 72 mm, bore: 30 mm}
    - {length: 190 mm, diameter: 80 mm, bore: 30 mm}
  supports:
    - {at: 70 mm, bearing: rear}
    - {at: 390 mm, bearing: front}
    - {at: 445 mm, bearing: thrust}
  discs: [{at: 500 mm, diameter: 160 mm, width: 55 mm}]     # a chuck
  speed: [0 rpm, 1500 rpm, 3000 rpm]
  cutting_force: {y: -2 kN, z: -1 kN}
