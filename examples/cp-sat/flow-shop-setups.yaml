# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-flow-shop-setups
problem: flow-shop
instances:
  - {generate: uniform, jobs: 6, machines: 5, setups: 1..49, links: [buffer, no-wait, blocking, concrete], tardiness-factor: 0.5, weights: 1..5, release-range: 0.3, objective: [makespan, weighted-tardiness], group: small}
  - {generate: uniform, jobs: 20, machines: 5, setups: 1..49, count: 5}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: auto, time: 5s}
compare: {group-by: []}
