# yaml-language-server: $schema=study.schema.json
#
# This is the front bearing of the UT16A precision lathe from the book by D. Fedorynenko and S.
# Sapon, "Spindle Hydrostatic Bearings" (Chernihiv, 2016). It is not adjustable. Every value is
# marked: "published" if the book gives it for this bearing, and "assumed" if not.
format: 1
name: lathe
title: Four-recess lathe bearing, 80 mm
lubricant:
  viscosity: 10.8 mPa*s         # published
  density: 870 kg/m^3           # assumed
bearings:
  front:
    diameter: 80 mm             # published
    length: 80 mm               # assumed: one diameter
    clearance: 30 um            # published; radial
    recesses:
      count: 4                  # published
      angle: 70 deg             # assumed
      length: 64 mm             # assumed: 0.8 of the length, by the book's rule
      depth: 1.5 mm             # assumed: 50 clearances, by the book's rule
      first_at: 90 deg          # assumed
    grooves:
      angle: 4.5 deg            # assumed; the book says only that there are grooves
    supply:
      pressure: 6 MPa           # assumed: twice the book's recess pressure of 3 MPa
      restrictor: capillary     # assumed
      pressure_ratio: 0.5       # assumed
    turbulence: true            # the recesses are turbulent at speed
    points:
      speed: {from: 600 rpm, to: 2400 rpm, count: 4}    # published
      load:
        - {x: 0 N, y: 0 N}
        - {x: 2380 N, y: 0 N}                           # published: its roughing force
        - {x: 2380 N, y: -5000 N}                       # assumed
