# yaml-language-server: $schema=study.schema.json
#
# This is the five-pad bearing of grinder.yaml with a rigid bore, as it comes from the workshop. One
# bearing has the measured traces of a bore, and the other the tolerances of its drawing. All values
# are assumed.
format: 1
name: real-parts
title: A measured bore, and a drawing's tolerances
lubricant: {grade: ISO VG 10, temperature: 30 degC}
bearings:
  measured:
    <<: &design
      diameter: 100 mm
      length: 70 mm
      clearance: 25 um
      recesses: {count: 5, angle: 60 deg, length: 56 mm, depth: 2 mm, first_at: 90 deg}
      grooves: {angle: 4.5 deg}
      supply: {pressure: 2 MPa, restrictor: capillary, pressure_ratio: 0.5}
      points:
        speed: [0 rpm, 800 rpm]
        load: {x: 0 N, y: [0 N, -1500 N]}
    bore_errors:
      measured: {file: traces/bore.csv}
  drawn:
    <<: *design
    tolerances:
      at: {speed: 800 rpm, load: {x: 0 N, y: -1500 N}}
      clearance: 3 um
      taper: 3 um
      tilt: 30 urad
      bore_harmonics: [{order: 3, amplitude: 2 um}]
      restrictors: 10 %
      supply_pressure: 0.1 MPa
      oil_temperature: 5 K
      limits: {min_stiffness: 390 N/um, min_film: 18 um, max_flow: 2 L/min}
