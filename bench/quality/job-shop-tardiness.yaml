# Singer and Pinedo's instances whose number ends in 0, 4 or 7, which is a third of them, at the two tighter factors.
name: job-shop-tardiness
problem: job-shop
instances:
  - files:
      - ../data/jobshop-classic/ft10.txt
      - ../data/jobshop-classic/la17.txt
      - ../data/jobshop-classic/la20.txt
      - ../data/jobshop-classic/la24.txt
      - ../data/jobshop-classic/orb04.txt
      - ../data/jobshop-classic/orb07.txt
      - ../data/jobshop-classic/orb10.txt
    first-jobs: 10
    weights: singer-pinedo
    due-factor: [1.3, 1.5]
    objective: weighted-tardiness
algorithms:
  - solver: auto
    time: 10s
best-known:
  files: ../data/jobshop-twt/best_known.csv
  columns: due-factor=f
  for: {objective: weighted-tardiness, weights: singer-pinedo, first-jobs: 10}
