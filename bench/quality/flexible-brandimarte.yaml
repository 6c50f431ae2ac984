# Brandimarte's instances.
name: flexible-brandimarte
problem: job-shop
instances:
  - files:
      - ../data/fjsp-brandimarte/*.fjs
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/fjsp-brandimarte/best_known.csv
