format: 1
name: stored
accuracy: draft
lubricant: {viscosity: 10 mPa*s, density: 870 kg/m^3}
bearings:
  front:
    diameter: 80 mm
    length: 70 mm
    clearance: 30 um
    recesses: {count: 4, angle: 70 deg, length: 56 mm, depth: 1.5 mm}
    grooves: {angle: 4.5 deg}
    supply: {pressure: 6 MPa, restrictor: capillary, pressure_ratio: 0.5}
    points: {speed: 500 rpm, load: {y: -1000 N}}
