name: hot_sheet
elastic:
  E:
    temperature: [20, 600]
    value: [205000, 160000]
  nu: 0.3
  drop: 0.15
  b: 40
yield_stress:
  table:
    - [350, 0, 20]
    - [500, 0.05, 20]
    - [650, 0.5, 20]
    - [200, 0, 600]
    - [300, 0.5, 600]
isotropic:
  - {Q: 30, b: 12}
  - {K: 80, n: 0.4}
kinematic:
  - {C: 20000, gamma: 300}
distortion:
  C: 2000
  gamma: 30
  keys:
    - {alpha: 1, sharpness: 0.3, flatness: 0.5}
rate: {law: power, D: 40, n: 5}
anisotropy: {r0: 1.8, r45: 1.3, r90: 2.1}
anneal: 900
heat_fraction: 0.9
density: 7.8e-09
