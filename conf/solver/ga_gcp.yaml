# ${form:A,B} is A by default, and B with as_published.
defaults:
  - /schema/ga_gcp@_here_
  - _self_

as_published: false              # keep members distinct, and go on from the offspring

population: 5                    # of each run
runs: 1000                       # independent, all in one tensor

# The paper gives no values for its Table I.
crossover_probability: 0.7       # that crossover shifts a parent's conflicting genes
mutation_probability: 0.7        # that mutation then shifts those that still conflict
grid: null                       # lower, higher or equal: spread the runs over Table II's pairs

replace: ${form:worst,parents}   # whose places the offspring take: by the paper's text, or its trace
distinct: ${form:false,true}     # a copy of a member does not enter, as the paper asks
