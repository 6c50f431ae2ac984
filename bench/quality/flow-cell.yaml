# ig is limited in rounds, so the report's seconds show what share of the flat search's time that takes.
name: flow-cell-quality
problem: flow-cell
instances:
  - {generate: schaller, setups: [SSU, MSU, LSU], count: 10, seed: 7, families: 3, machines: 3}
  - {generate: schaller, setups: [SSU, MSU, LSU], count: 10, seed: 7, families: 5, machines: 5}
  - {generate: schaller, setups: [SSU, MSU, LSU], count: 10, seed: 7, families: 8, machines: 8}
  - {generate: schaller, setups: [SSU, MSU, LSU], count: 10, seed: 7, families: 10, machines: 10}
algorithms:
  - {name: flat, solver: tabu, representation: flat}
  - {solver: ig, rounds: [30, 100]}
seeds: 5
compare: {baseline: flat, group-by: [families]}
