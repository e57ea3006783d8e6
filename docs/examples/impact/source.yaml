# The illustrative steel from which this folder's synthetic tests were computed.
name: PLATE
density: 7.85e-9
elastic: {E: 205000, nu: 0.3}
yield_stress: 520
isotropic:
  - {K: 480, n: 0.35}
rate: {law: johnson-cook, C: 0.022, reference: 0.001}
melting: {from: 20, at: 1500, m: 0.9}
heat_fraction: 0.9
adiabatic: {specific_heat: 4.6e8}
