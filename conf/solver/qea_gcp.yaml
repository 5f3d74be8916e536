# ${form:A,B} is A by default, and B with as_published.
defaults:
  - /schema/qea_gcp@_here_
  - _self_

as_published: false                   # turn off every step that the paper lacks
runs: 1                               # independent, all in one tensor
population: ${form:12,5}              # of each run; the paper uses 5 to 50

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
rotation_probability: 0.7             # that an individual is rotated in a generation

# The paper gives no values for these. Periods are in generations; null means never.
group_size: ${form:4,2}               # neighbors that share their best solution
local_migration: ${form:50,500}       # this often, each individual takes its group's best
global_migration: ${form:null,5000}   # this often, each takes the best of all

# Not in the paper.
restart: ${form:3000,null}            # a group that has not improved for this long starts anew
prefer_novel: ${form:true,false}      # of two equal solutions, keep the one the Q-bits expect less
tie_break: ${form:true,false}         # among equally many colors, prefer small classes, which may vanish
retire_colors: ${form:true,false}     # colors that the kept solution does not use are not observed
keep_equals: ${form:true,false}       # in a migration, one that is as good keeps its own solution
