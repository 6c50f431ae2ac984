# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-flow-cell
problem: flow-cell
instances:
  - {generate: schaller, families: 3, machines: 3, family-size: 2..3, count: 5, group: small}
  - {generate: schaller, families: [5, 10], machines: 5, count: 5}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: ig, time: 5s}
compare: {group-by: []}
