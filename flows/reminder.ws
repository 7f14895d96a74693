[[# An appointment reminder. With the server running, try:
    wordscript campaign plan reminder flows/contacts.csv
  The call opens by itself with the organization, the opt-out key and the callback number.]]

[[@ organization: Riverside Dental]]
[[@ callback: +12025550100]]
[[@ purpose: informational]]

Hello [[$ contact.first_name]].
You have an appointment on [[say-as date [[$ contact.date]] ]] at [[say-as time [[$ contact.time]] ]].

[[prompt To confirm it, say yes or press 1. To change it, say change or press 2.
  [[@ save: answer]]
  [[response yes, confirm, 1
    [[outcome confirmed]] Thank you. We will see you then.
  ]]
  [[response change, no, reschedule, 2
    [[outcome reschedule]] We will call you to find a better time.
  ]]
  [[giveup
    [[outcome unconfirmed]] Please call us if you cannot come.
  ]]
]]

Goodbye.

[[voicemail
  This is a reminder of an appointment on [[say-as date [[$ contact.date]] ]] at [[say-as time [[$ contact.time]] ]].
  Please call us if you cannot come.
]]
