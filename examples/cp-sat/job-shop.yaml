# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-job-shop
problem: job-shop
instances:
  - {generate: uniform, jobs: 5, machines: 4, options: [1, 1..3], count: 2, group: small}
  - {generate: uniform, jobs: 4, machines: 3, options: 1..2, release: 0..50, due-factor: 1.2, objective: [flow-time, tardiness, weighted-tardiness], group: small}
  - {generate: uniform, jobs: 20, machines: 10, options: [1, 1..3], count: 5}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: auto, time: 5s}
compare: {group-by: []}
