name: cicirello
problem: parallel-tardiness
instances:
  - files: ../data/cicirello/*.instance
algorithms:
  - solver: ig
    time: 10s
best-known: ../data/cicirello/best_known.csv
