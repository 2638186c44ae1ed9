# yaml-language-server: $schema=study.schema.json
#
# This is the adjustable prototype from the book by D. Fedorynenko and S. Sapon, "Spindle
# Hydrostatic Bearings" (Chernihiv, 2016), which was built for a cylindrical grinder. Its drawings
# are not published, so every value is marked: "published" if the book gives it for this bearing,
# and "assumed" if not.
format: 1
name: grinder
title: Five-pad adjustable bearing, 100 x 70 mm
lubricant:
  viscosity: 10.8 mPa*s         # assumed: the oil of the book's lathe
  density: 870 kg/m^3           # assumed
bearings:
  front:
    diameter: 100 mm            # published
    length: 70 mm               # published
    clearance: 40 um            # published; radial, before adjustment
    recesses:
      count: 5                  # published
      angle: 60 deg             # assumed
      length: 56 mm             # assumed: 0.8 of the length, by the book's rule
      depth: 2 mm               # assumed: 50 clearances, by the book's rule
      first_at: 90 deg          # assumed
    grooves:
      angle: 4.5 deg            # assumed; these are the sleeve's slots
    supply:
      pressure: 2 MPa           # assumed: that of the book's lathe
      restrictor: capillary     # assumed
      pressure_ratio: 0.5       # assumed
      sized_at_closure: 15 um   # assumed: sized at 25 um, so that closing stiffens it
    turbulence: true            # the flow in the recesses is turbulent near top speed
    sleeve:                     # the rest is sized by rule; `hydrospindle check` lists it
      cone_angle: 15 deg        # published
      web: 3 mm                 # published
    points:
      speed: [0 rpm, 400 rpm, 800 rpm, 1200 rpm]    # assumed; the grinder reaches 1272 rpm
      closure: {from: 0 um, to: 20 um, count: 5}    # published: radial clearances of 40 to 20 um
      load:                                         # assumed
        - {x: 0 N, y: 0 N}
        - {x: 0 N, y: -500 N}
        - {x: 0 N, y: -1500 N}
