# A steel whose yield surface grows a pointed nose and a flat back.
# The constants are illustrative, not measured. Units: MPa, mm, tonne.
name: steel
density: 7.85e-9
elastic: {E: 200000, nu: 0.3}
yield_stress: 250
isotropic:                      # the surface grows by Q (1 - exp(-b p))
  - {Q: 100, b: 10}
kinematic:                      # backstresses that only move it
  - {C: 4000, gamma: 25}
distortion:                     # the backstress that also distorts it
  C: 40000
  gamma: 200
  keys:                         # the outward normal at each polar angle, in degrees
    - alpha: 0.5
      theta: [0, 15, 30, 45, 60, 75, 90, 105, 120, 135, 150, 165, 180]
      normal: [0, 20.251, 36.738, 48.009, 55.852, 64.283, 77.192, 96.019, 118.838, 141.426, 159.67, 171.932, 180]
    - alpha: 1
      theta: [0, 15, 30, 45, 60, 75, 90, 105, 120, 135, 150, 165, 180]
      normal: [0, 23.03, 40.153, 49.135, 52.852, 57.674, 69.721, 91.171, 118.838, 145.939, 165.959, 176.347, 180]
