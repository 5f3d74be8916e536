defaults:
  - /schema/ga_gcp@_here_
  - _self_

population: 5                # of each run
runs: 1000                   # independent, all in one tensor

# The paper gives no values for its Table I.
crossover_probability: 0.7   # that crossover shifts a parent's conflicting genes
mutation_probability: 0.7    # that mutation then shifts those that still conflict
grid: null                   # lower, higher or equal: spread the runs over Table II's pairs instead

replace: worst               # or parents: offspring always take their parents' places
