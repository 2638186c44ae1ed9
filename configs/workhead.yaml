# yaml-language-server: $schema=study.schema.json
#
# This is the work-head of a cylindrical grinder, in two opposed cones. They carry the radial load,
# the thrust and the moment, and a shim between their seats sets their clearance. All values are
# assumed.
format: 1
name: workhead
title: A work-head in two opposed cones
lubricant: {grade: ISO VG 15, temperature: 25 degC, heat_balance: true}
bearings:
  front:
    diameter: 90 mm             # on the mid-plane
    length: 60 mm
    taper_angle: 15 deg         # it widens toward the nose
    clearance: 30 um            # normal to the surface
    recesses: {count: 6, angle: 46 deg, length: 44 mm, depth: 2 mm, first_at: -90 deg}
    supply: {pressure: 4 MPa, restrictor: capillary, pressure_ratio: 0.5, sized_at_closure: 8 um}
    points:
      speed: [0 rpm, 600 rpm]
      closure: [0 um, 4 um, 8 um, 12 um]
      load: {y: -1.5 kN}
  rear:
    diameter: 75 mm
    length: 50 mm
    taper_angle: -20 deg        # steeper, so that its thrust matches the front cone's
    clearance: 30 um
    recesses: {count: 6, angle: 46 deg, length: 38 mm, depth: 2 mm, first_at: -90 deg}
    supply: {pressure: 4 MPa, restrictor: capillary, pressure_ratio: 0.5, sized_at_closure: 8 um}
    points:
      speed: [0 rpm, 600 rpm]
      closure: [0 um, 4 um, 8 um, 12 um]
      load: {y: 400 N}
spindle:
  sections:
    - {length: 90 mm, diameter: 75 mm, bore: 30 mm}
    - {length: 130 mm, diameter: 66 mm, bore: 30 mm}
    - {length: 130 mm, diameter: 90 mm, bore: 30 mm}
  supports:
    - {at: 55 mm, bearing: rear}
    - {at: 260 mm, bearing: front}
  discs: [{at: 330 mm, diameter: 160 mm, width: 40 mm}]     # a chuck
  speed: [0 rpm, 600 rpm]
  spacing_change: [0 um, 30 um, 55 um, 80 um]               # the seats move apart, which closes both
  cutting_force: {y: -600 N, z: -300 N}
