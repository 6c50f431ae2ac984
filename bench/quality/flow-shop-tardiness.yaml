# For 50 and for 150 jobs, a Latin square of tardiness factor, due-date range and machines.
name: flow-shop-tardiness
problem: flow-shop
instances:
  - files: ../data/flowshop-tardiness/I_*_3.txt
    objective: tardiness
    only:
      - I_0.2_0.2_*_10_3
      - I_0.2_0.6_*_30_3
      - I_0.2_1_*_50_3
      - I_0.4_0.2_*_30_3
      - I_0.4_0.6_*_50_3
      - I_0.4_1_*_10_3
      - I_0.6_0.2_*_50_3
      - I_0.6_0.6_*_10_3
      - I_0.6_1_*_30_3
algorithms:
  - solver: auto
    time: 10s
best-known:
  files: ../data/flowshop-tardiness/best_known.csv
  for: {objective: tardiness}
