format: 1
orms: [typeorm]
suites: [cascade]
seed: 3
cases: 1
jobs: 1
