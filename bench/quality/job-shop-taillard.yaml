# The instances whose number ends in 0, 3, 6 or 9.
name: job-shop-taillard
problem: job-shop
instances:
  - files:
      - ../data/jobshop-taillard/ta*0.txt
      - ../data/jobshop-taillard/ta*3.txt
      - ../data/jobshop-taillard/ta*6.txt
      - ../data/jobshop-taillard/ta*9.txt
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/jobshop-taillard/best_known.csv
