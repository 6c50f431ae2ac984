# The instances whose number is even.
name: flexible-dauzere
problem: job-shop
instances:
  - files:
      - ../data/fjsp-dauzere/*0a.fjs
      - ../data/fjsp-dauzere/*2a.fjs
      - ../data/fjsp-dauzere/*4a.fjs
      - ../data/fjsp-dauzere/*6a.fjs
      - ../data/fjsp-dauzere/*8a.fjs
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/fjsp-dauzere/best_known.csv
