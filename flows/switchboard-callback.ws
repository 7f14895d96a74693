[[# The call that switchboard.ws books for a caller who would rather not wait.]]

[[@ organization: Riverside Engineering]]
[[@ callback: +12025550100]]
[[@ purpose: informational]]

[[prompt You asked our support team to call you back. To speak to them now, say yes or press 1.
  [[response yes, 1
    [[outcome connected]]
    [[transfer +12025550140
      [[@ capacity: 3]]
      [[else [[outcome missed]] Sorry, they are all on other calls. Please call us again.]]
    ]]
  ]]
  [[response no, 2 [[outcome declined]] ]]
]]

Goodbye.

[[voicemail You asked our support team to call you back. Please call us again.]]
