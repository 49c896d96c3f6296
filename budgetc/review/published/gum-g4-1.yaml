# The inputs of JCGM 100:2008, G.4.1.
title: A product of three means with relative uncertainties
description: The source gives no estimates. These make the result 100, so that u_c and U read as percentages.
measurand: {symbol: y}
confidence: 95 %
constants: {b: 0.5}
model: y = b * x_1 * x_2 * x_3
components:
  x_1: {description: Mean of 10 readings, value: 4, u: 0.25 %, dof: 9}
  x_2: {description: Mean of 5 readings, value: 5, u: 0.57 %, dof: 4}
  x_3: {description: Mean of 15 readings, value: 10, u: 0.82 %, dof: 14}
