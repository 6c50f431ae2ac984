# Of each of the three shops, the variants cc, xx and xyz.
name: flexible-barnes
problem: job-shop
instances:
  - files:
      - ../data/fjsp-barnes/*cc.fjs
      - ../data/fjsp-barnes/*0xx.fjs
      - ../data/fjsp-barnes/*4xx.fjs
      - ../data/fjsp-barnes/*5xx.fjs
      - ../data/fjsp-barnes/*xyz.fjs
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/fjsp-barnes/best_known.csv
