name: common-due-date
problem: common-due-date
instances:
  - files: ../data/orlib-common-due-date/sch*.txt
    h: [0.2, 0.4, 0.6, 0.8]
algorithms:
  - solver: ig
    time: n*10ms
best-known: ../data/orlib-common-due-date/published_bounds.csv
