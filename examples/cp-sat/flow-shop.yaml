# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-flow-shop
problem: flow-shop
instances:
  - {generate: uniform, jobs: 6, machines: 5, links: [buffer, no-wait, blocking, concrete], count: 2, group: small}
  - {generate: taillard, jobs: [20, 50], machines: 5, links: concrete, count: 5}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: ig, time: 5s}
compare: {group-by: []}
