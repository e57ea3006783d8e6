# The illustrative sheet from which this folder's synthetic tests were computed.
name: SHEET
elastic: {E: 205000, nu: 0.3}
yield_stress:
  table: [[340, 0], [420, 0.01], [500, 0.04], [570, 0.1], [640, 0.25]]
tensile_curve: true
kinematic:
  - {C: 30000, gamma: 300}
  - {C: 4000, gamma: 30}
distortion:
  C: 400
  gamma: 16
  keys:
    - {alpha: 0.3, sharpness: -0.2, flatness: 0.4}
    - {alpha: 1, sharpness: -0.3, flatness: 0.8}
