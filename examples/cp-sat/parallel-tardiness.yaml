# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-parallel-tardiness
problem: parallel-tardiness
instances:
  - {generate: press, jobs: 7, count: 5, group: small}
  - {generate: press, jobs: [20, 40], count: 5}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: ig, time: 5s}
compare: {group-by: []}
