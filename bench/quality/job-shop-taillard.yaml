# Up to ta50, those whose number ends in 0, 3, 6 or 9, but for ta13 and ta16, of which we had no files. Then all.
name: job-shop-taillard
problem: job-shop
instances:
  - files:
      - ../data/jobshop-taillard/ta03.txt
      - ../data/jobshop-taillard/ta06.txt
      - ../data/jobshop-taillard/ta09.txt
      - ../data/jobshop-taillard/ta10.txt
      - ../data/jobshop-taillard/ta19.txt
      - ../data/jobshop-taillard/ta20.txt
      - ../data/jobshop-taillard/ta23.txt
      - ../data/jobshop-taillard/ta26.txt
      - ../data/jobshop-taillard/ta29.txt
      - ../data/jobshop-taillard/ta30.txt
      - ../data/jobshop-taillard/ta33.txt
      - ../data/jobshop-taillard/ta36.txt
      - ../data/jobshop-taillard/ta39.txt
      - ../data/jobshop-taillard/ta40.txt
      - ../data/jobshop-taillard/ta43.txt
      - ../data/jobshop-taillard/ta46.txt
      - ../data/jobshop-taillard/ta49.txt
      - ../data/jobshop-taillard/ta5*.txt
      - ../data/jobshop-taillard/ta6*.txt
      - ../data/jobshop-taillard/ta7*.txt
      - ../data/jobshop-taillard/ta80.txt
algorithms:
  - solver: auto
    time: 10s
best-known: ../data/jobshop-taillard/best_known.csv
