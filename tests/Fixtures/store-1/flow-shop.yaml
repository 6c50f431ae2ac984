problem: flow-shop
instances: {generate: uniform, jobs: 9, machines: 3, links: [buffer, no-wait, "no-wait,blocking"]}
algorithms: [neh, {solver: tabu, start: random, rounds: [2, 9]}, {solver: ig, rounds: 9}]
seeds: 2
