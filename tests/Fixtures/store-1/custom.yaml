problem: custom
instances: seven.txt
algorithms: [{command: "sh first.sh {instance} {seed}", files: first.sh}]
seeds: 2
