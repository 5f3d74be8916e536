# @package _global_
# Table 2 of the qea_mcp paper: 40 graphs, both forms, 3 seeds
defaults:
  - override /solver: qea_mcp

stop:
  seconds: 20
  target: best_known

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      graph: >-
        MANN_a27, MANN_a81, p_hat500-1, p_hat500-2, p_hat700-1, p_hat700-2, p_hat700-3, p_hat1000-1,
        p_hat1000-2, p_hat1000-3, p_hat1500-1, p_hat1500-2, johnson8-2-4, johnson8-4-4,
        johnson16-2-4, c-fat200-1, c-fat200-2, c-fat200-5, c-fat500-1, c-fat500-2, c-fat500-5,
        c-fat500-10, brock200_1, brock200_2, brock200_3, brock200_4, brock400_1, brock800_1,
        brock800_2, hamming6-4, hamming8-2, hamming8-4, hamming10-4, gen400_p0.9_55, gen400_p0.9_65,
        gen400_p0.9_75, keller4, keller5, keller6, DSJC500.5
      solver.as_published: true, false
      seed: 0, 1, 2
