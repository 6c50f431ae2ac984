# The instances of rdata and vdata whose number ends in 3 or 8.
name: flexible-hurink
problem: job-shop
instances:
  - files:
      - ../data/fjsp-hurink/*3.fjs
      - ../data/fjsp-hurink/*8.fjs
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/fjsp-hurink/best_known.csv
