# Build first, and put the folder on the PATH:  dotnet publish -o bin/solver
name: cp-sat-common-due-date
problem: common-due-date
instances:
  - {generate: biskup, jobs: 6, release: [0, 0..20], maintenance-start: 25, maintenance-duration: [0, 6], resumable: [true, false], group: small}
  - {generate: biskup, jobs: [20, 50], maintenance: weibull, count: 5}
algorithms:
  - {name: cp-sat, solver: command, command: "expgrid-cp-sat {instance} {time} {seed}", time: 5s}
  - {solver: ig, time: 5s}
compare: {group-by: []}
