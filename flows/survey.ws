[[# Three questions after a repair. The answers stay with the call, under the names given here.]]

[[@ title: Riverside Water]]

Thank you for taking the [[$ @title]] survey. There are three short questions.

[[prompt Was your repair finished on the first visit? Say yes or press 1. Say no or press 2.
  [[@ save: first_visit]]
  [[response yes]]
  [[response no [[ I'm sorry to hear that. ]] ]]
]]

[[prompt From one for poor to five for excellent, how would you rate our crew?
  [[collect rating number [[@ min: 1]] [[@ max: 5]] ]]
  [[nomatch Please give a number from one to five.]]
]]
[[outcome rated]]

[[if rating < 4
  [[prompt In a few words, what should we have done better?
    [[@ input: speech]] [[@ attempts: 1]]
    [[collect comment text]]
    [[giveup That's all right.]]
  ]]
  [[else
    [[prompt In a few words, what did we do well?
      [[@ input: speech]] [[@ attempts: 1]]
      [[collect comment text]]
      [[giveup That's all right.]]
    ]]
  ]]
]]

[[outcome complete]]
That's everything. Thank you, and goodbye.
