name: ratios
elastic: {E: 205000, nu: 0.3}
yield_stress:
  table:
    - [350, 0]
    - [500, 0.05]
    - [650, 0.5]
kinematic:
  - {C: 20000, gamma: 300}
tensile_curve: true
melting: {from: 20, at: 1500, m: 1.1}
rate:
  law: ratio
  table:
    - [1, 0]
    - [1.1, 1]
    - [1.4, 1000]
