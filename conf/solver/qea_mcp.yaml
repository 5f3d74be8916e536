# ${form:A,B} is A by default, and B with as_published.
defaults:
  - /schema/qea_mcp@_here_
  - _self_

as_published: false                   # turn off every step that the paper lacks
runs: 1                               # independent, all in one tensor
population: ${form:64,30}             # of each run; the paper shows 5 to 30

# The rotation table, in units of pi. x is a bit of the new solution, and b of the kept one.
theta1: 0.0                           # x = 0, b = 0, the new one is worse
theta2: 0.0                           # x = 0, b = 0, it is at least as good
theta3: 0.01                          # x = 0, b = 1, the new one is worse
theta4: 0.0                           # x = 0, b = 1, it is at least as good
theta5: -0.01                         # x = 1, b = 0, the new one is worse
theta6: 0.0                           # x = 1, b = 0, it is at least as good
theta7: 0.0                           # x = 1, b = 1, the new one is worse
theta8: 0.0                           # x = 1, b = 1, it is at least as good
epsilon: 0.01                         # the gate keeps each chance between epsilon and 1 - epsilon
rotation_probability: 0.65            # that an individual is rotated in a generation

# The paper gives no values for these. Periods are in generations; null means never.
group_size: 2                         # neighbors that share their best solution
local_migration: 100                  # this often, each individual takes its group's best
global_migration: ${form:null,10000}  # this often, each takes the best of all

# Not in the paper.
restart: ${form:300,null}             # a group that has not improved for this long starts anew
settle: ${form:10,null}               # this often, the Q-bits turn all the way to the kept solution
prefer_novel: ${form:true,false}      # of two equal solutions, keep the one the Q-bits expect less
keep_equals: ${form:true,false}       # in a migration, one that is as good keeps its own solution
losers_leave: ${form:true,false}      # a vertex that lost a coin in the repair removes no others
