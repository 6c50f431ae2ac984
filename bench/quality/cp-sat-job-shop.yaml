# auto beside CP-SAT, with one core and 10 s each. Put examples/cp-sat on the PATH first, as its own files say.
# The sample is every job shop whose number is a multiple of ten; of Hurink's sets, only the last; and Barnes's first.
name: cp-sat-job-shop-quality
problem: job-shop
instances:
  - {files: ../data/jobshop-classic/*0.txt, group: classic}
  - {files: ../data/jobshop-taillard/ta*0.txt, group: taillard}
  - files:
      - ../data/fjsp-brandimarte/Mk10.fjs
      - ../data/fjsp-dauzere/10a.fjs
      - ../data/fjsp-hurink/*-la40.fjs
      - ../data/fjsp-barnes/mt10c1.fjs
    group: flexible
algorithms:
  - {name: cp-sat, command: "expgrid-cp-sat {instance} {time} {seed}", time: 10s}
  - {solver: auto, time: 10s}
best-known: [../data/jobshop-classic/best_known.csv, ../data/jobshop-taillard/best_known.csv, ../data/fjsp-*/best_known.csv]
compare: {baseline: cp-sat, group-by: []}
