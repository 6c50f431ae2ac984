# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-objectives
problem: flow-cell
instances:
  - {generate: schaller, families: 3, machines: 3, family-size: 2..3, tardiness-factor: 0.5, weights: 1..5, release-range: 0.3, objective: [makespan, flow-time, tardiness, weighted-tardiness], count: 2, group: small}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: auto, time: 5s}
compare: {group-by: []}
