Minimize
 cost: 7 oil + wind
Subject To
 demand: oil + wind + flow = 70
Bounds
 wind <= 25
 -30 <= flow <= 30
End
