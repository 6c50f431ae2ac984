name: tardiness
problem: parallel-tardiness
instances:
  - {files: ../data/tanaka/*.dat, group: tanaka}
  - {files: ../data/orlib-weighted-tardiness/wt40.txt, group: wt40}
  - {files: ../data/orlib-weighted-tardiness/wt100.txt, group: wt100}
algorithms:
  - solver: ig
    time: 1s
best-known: [../data/tanaka/best_known.csv, ../data/orlib-weighted-tardiness/best_known.csv]
compare: {group-by: []}
