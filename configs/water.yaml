# yaml-language-server: $schema=study.schema.json
#
# This is a water bearing for a high-speed spindle. Its recesses are shallow, dished ellipses, as in
# the high-speed design of Fedorynenko and Sapon, which states no sizes. All values are assumed. At
# 20,000 rpm the film is turbulent, and the water's inertia is comparable to the recess pressure.
format: 1
name: water
title: A water bearing at 20,000 rpm
lubricant: {grade: water, temperature: 20 degC}
bearings:
  front:
    diameter: 50 mm
    length: 45 mm
    clearance: 18 um
    recesses:
      count: 5
      shape: elliptical
      angle: 54 deg
      length: 32 mm
      depth: 0.25 mm
      floor: dished
      feed_diameter: 3 mm       # with a hole, the pressure is solved within each recess
      first_at: -90 deg
    supply: {pressure: 6 MPa, restrictor: orifice, discharge_coefficient: 0.8, pressure_ratio: 0.5}
    turbulence: true
    inertia: true
    points:
      speed: [0 rpm, 10000 rpm, 20000 rpm]
      load: {y: -500 N}
