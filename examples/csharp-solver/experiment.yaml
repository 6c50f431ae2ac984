# Build first:  dotnet publish -o bin/solver
name: csharp-solver
problem: flow-shop
instances:
  - generate: taillard
    jobs: 20
    machines: 10
algorithms:
  - solver: neh
  - name: descent
    solver: command
    command: dotnet bin/solver/Descent.dll {instance} {seed}
    files: [bin/solver/*]
