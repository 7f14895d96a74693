[[# A campaign that calls its whole list at once. With the server running, try:
    wordscript campaign start recall flows/contacts.csv
  The call opens by itself with the organization, the opt-out key and the callback number.]]

[[@ organization: Riverside Dental]]
[[@ callback: +12025550100]]
[[@ purpose: informational]]

Hello [[$ contact.first_name]]. It is time for your check-up.

[[prompt Shall we call you to book it? Say yes or press 1. Say no or press 2.
  [[response yes, 1
    [[outcome interested]] Thank you. We will be in touch.
  ]]
  [[response no, 2
    [[outcome declined]] All right. Call us when you are ready.
  ]]
]]

[[voicemail It is time for your check-up. Please call us to book it.]]
