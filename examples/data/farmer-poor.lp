\ The farmer's profit in a year of poor yields. Areas are in acres, and crops in tons.
Maximize
 profit: 170 sold_wheat + 150 sold_corn + 36 sold_beets + 10 surplus_beets
   - 238 bought_wheat - 210 bought_corn
   - 150 acres_wheat - 230 acres_corn - 260 acres_beets
Subject To
 land: acres_wheat + acres_corn + acres_beets <= 500
 wheat_for_feed: 2 acres_wheat + bought_wheat - sold_wheat >= 200
 corn_for_feed: 2.4 acres_corn + bought_corn - sold_corn >= 240
 beets: sold_beets + surplus_beets - 16 acres_beets <= 0
Bounds
 sold_beets <= 6000
End
