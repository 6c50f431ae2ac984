# The first instance of each size with 50 jobs, at each of the four lengths of setup.
name: flow-shop-setups
problem: flow-shop
instances:
  - files: ../data/flowshop-sdst/SDST*.txt
    only: ["*_ta031", "*_ta041", "*_ta051"]
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/flowshop-sdst/best_known.csv
