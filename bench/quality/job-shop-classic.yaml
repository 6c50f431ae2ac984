# The instances whose number ends in 0, 3, 6 or 9.
name: job-shop-classic
problem: job-shop
instances:
  - files:
      - ../data/jobshop-classic/*0.txt
      - ../data/jobshop-classic/*3.txt
      - ../data/jobshop-classic/*6.txt
      - ../data/jobshop-classic/*9.txt
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/jobshop-classic/best_known.csv
