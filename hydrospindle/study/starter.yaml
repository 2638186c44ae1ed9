# yaml-language-server: $schema=study.schema.json
#
# A hydrospindle study. Every dimensional value carries a unit, and any unit of the right kind
# will do: mm, inch, bar, psi, rpm, Hz. Lines that start with # show optional keys.
format: 1
name: my-spindle                  # names the results folder
# title: Front bearing, first try
# accuracy: normal                # draft, normal or fine
lubricant:
  viscosity: 10 mPa*s             # at the working temperature; cSt is accepted too
  density: 870 kg/m^3
  # In place of those two, with the film's running temperature found for each point:
  # grade: ISO VG 10
  # temperature: 25 degC
  # heat_balance: true
bearings:
  front:                          # a study can have several, each with its name
    diameter: 80 mm
    length: 70 mm
    clearance: 35 um              # RADIAL, before adjustment (or diametral_clearance)
    recesses:
      count: 4
      angle: 72 deg               # the arc of one recess
      length: 56 mm
      depth: 1.5 mm
      first_at: 90 deg            # the centre of recess 1, from +x toward +y
    grooves:                      # one between each two recesses; a sleeve needs them
      angle: 4.5 deg
    supply:
      pressure: 3 MPa
      restrictor: capillary       # capillary, orifice, constant_flow or membrane
      pressure_ratio: 0.5         # recess pressure / supply pressure; or give the restrictor's sizes
      sized_at_closure: 10 um     # the closure at which that ratio holds
    sleeve:                       # steel, sized by rule where left out; remove it for a fixed bore
      web: 3 mm                   # the steel between the slots; the design rules advise at least 3 mm
      outer_diameter: 105 mm      # leaves the slots room beside that web
      # friction: 0.12            # between the bands and their seat
      # housing: {outer_diameter: 160 mm}   # the seat is rigid without it
    # sleeve: {file: my-sleeve.step}        # your own sleeve from CAD, in place of the above
    # thermal_growth: {journal: 30 degC, bore: 25 degC}
    # bore_errors:                # a positive value widens the clearance
    #   harmonics: [{order: 3, amplitude: 1 um, phase: 0 deg}]
    #   axial_polynomial: [-1 um, 2 um]     # in s = z / length + 1/2; this is a taper
    # turbulence: true            # the report says when it is needed
    # allowed_film: 10 um         # load capacity is quoted at this minimum film thickness
    points:                       # every combination is solved
      speed: [0 rpm, 750 rpm, 1500 rpm]
      closure: {from: 0 um, to: 15 um, count: 4}   # how far the sleeve reduces the radial clearance
      load:                       # on the journal; or position: {x: 0 um, y: -5 um}
        - {x: 0 N, y: 0 N}
        - {x: 0 N, y: -2 kN}
      # tilt: {x: 0 urad, y: 50 urad}
