# yaml-language-server: $schema=study.schema.json
#
# The adjustable prototype of D. Fedorynenko and S. Sapon, "Spindle Hydrostatic Bearings"
# (Chernihiv, 2016), built for a cylindrical grinder. Its drawings are not published, so every
# value is marked: "monograph" if the book gives it for this bearing, "assumed" if not.
format: 1
name: grinder
title: Five-pad adjustable bearing, 100 x 70 mm
lubricant:
  viscosity: 10.8 mPa*s         # assumed: the oil of the monograph's lathe
  density: 870 kg/m^3           # assumed
bearings:
  front:
    diameter: 100 mm            # monograph
    length: 70 mm               # monograph
    clearance: 40 um            # monograph; radial, before adjustment
    recesses:
      count: 5                  # monograph
      angle: 60 deg             # assumed
      length: 56 mm             # assumed: 0.8 of the length, by the monograph's rule
      depth: 2 mm               # assumed: 50 clearances, by the monograph's rule
      first_at: 90 deg          # assumed
    grooves:
      angle: 4.5 deg            # assumed; these are the sleeve's slots
    supply:
      pressure: 2 MPa           # assumed: that of the monograph's lathe
      restrictor: capillary     # assumed
      pressure_ratio: 0.5       # assumed
      sized_at_closure: 15 um   # assumed: a 25 um gap, so that stiffness rises as it closes
    turbulence: true            # the recesses turn turbulent near top speed
    sleeve:                     # all else is assumed, by rule: `hydrospindle check` lists it
      cone_angle: 15 deg        # monograph
      web: 3 mm                 # monograph
    points:
      speed: [0 rpm, 400 rpm, 800 rpm, 1200 rpm]    # assumed; the grinder reaches 1272 rpm
      closure: {from: 0 um, to: 20 um, count: 5}    # monograph: gaps of 40 to 20 um
      load:                                         # assumed
        - {x: 0 N, y: 0 N}
        - {x: 0 N, y: -500 N}
        - {x: 0 N, y: -1500 N}
