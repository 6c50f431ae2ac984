# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-parallel-machines
problem: parallel-machines
instances:
  - {generate: vallada, jobs: 7, machines: 2, count: 2, group: small}
  - {generate: vallada, jobs: 6, machines: 3, initial-setups: true, tardiness-factor: 0.5, weights: 1..5, release-range: 0.5, objective: [makespan, flow-time, tardiness, weighted-tardiness], group: small}
  - {generate: vallada, jobs: [20, 50], machines: 5, count: 5}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: auto, time: 5s}
compare: {group-by: []}
