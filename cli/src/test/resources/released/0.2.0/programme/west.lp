Minimize
 cost: 2 coal + 5 gas
Subject To
 demand: coal + gas - flow = 40
 fuel: coal + 0.5 gas <= 75
Bounds
 coal <= 60
 -30 <= flow <= 30
End
