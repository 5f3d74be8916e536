defaults:
  - /schema/qea_mcp@_here_
  - _self_

population: 64             # the paper shows 5 to 30

# The rotation table, in units of pi. "As good" means that x is at least as good as b.
theta1: 0.0                # x = 0, b = 0, worse
theta2: 0.0                # x = 0, b = 0, as good
theta3: 0.01               # x = 0, b = 1, worse
theta4: 0.0                # x = 0, b = 1, as good
theta5: -0.01              # x = 1, b = 0, worse
theta6: 0.0                # x = 1, b = 0, as good
theta7: 0.0                # x = 1, b = 1, worse
theta8: 0.0                # x = 1, b = 1, as good
epsilon: 0.01              # the gate keeps each chance between epsilon and 1 - epsilon
rotation_probability: 0.65 # that an individual is rotated in a generation

# The paper gives no values for these. Periods are in generations; null means never.
group_size: 2
local_migration: 100
global_migration: null

# Not in the paper.
restart: 300               # a group that has not improved for this long starts anew
settle: 10                 # this often, the Q-bits turn all the way to the kept solution
prefer_novel: true         # of two equal solutions, keep the one that the Q-bits expect less
