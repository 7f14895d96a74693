[[@ title: Riverside Library]]

[[# A keyword works at every prompt.]]
[[keyword 9, goodbye, bye [[go goodbye]] ]]

Thanks for calling [[$ @title]].

[[! menu]]
[[prompt For opening hours, say hours or press 1.
  For directions, say directions or press 2.
  For this week's events, say events or press 3.
  [[response 1, hours, opening hours, open [[go hours]] ]]
  [[response 2, directions, address, where [[go directions]] ]]
  [[response 3, events, what's on [[go events]] ]]
  [[nomatch Sorry, I missed that.]]
]]

[[section hours
  We are open from nine until six on weekdays, and from ten until two on Saturdays.
  [[go more]]
]]

[[section directions
  You will find us at [[say-as address 12 Mill Lane]], next to the footbridge.
  [[go more]]
]]

[[section events
  There are two events this week.
  [[* Story time, on Tuesday at ten.]]
  [[* The repair cafe, on Saturday at noon.]]
  Both are [[em free]].
  [[go more]]
]]

[[section more
  [[prompt Is there anything else?
    [[response yes [[go menu]] ]]
    [[response no [[go goodbye]] ]]
  ]]
]]

[[section goodbye
  Happy reading. Goodbye.
]]
