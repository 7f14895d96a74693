[[# An appointment reminder. It calls each contact a day before, writes the result back, and texts
    whoever did not answer. To see who would be called and when, try:
    wordscript campaign plan reminder flows/contacts.csv
  The call opens by itself with the organization, the opt-out key and the callback number.]]

[[@ organization: Riverside Dental]]
[[@ callback: +12025550100]]
[[@ purpose: informational]]
[[@ due: contact.date, contact.time]]
[[@ lead: 24h]]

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

[[finally
  [[# To have each result posted to your own service, put its address in .env as RESULTS_URL.]]
  [[if env.RESULTS_URL
    [[request saved [[$ env.RESULTS_URL]]
      [[field phone [[$ call.to]] ]]
      [[field date [[$ contact.date]] ]]
      [[field time [[$ contact.time]] ]]
      [[field outcome [[$ call.outcome]] ]]
      [[else]]
    ]]
  ]]
  [[if call.outcome = "no-answer" or call.outcome = "busy" or call.outcome = "screened"
    [[sms
      Riverside Dental: you have an appointment on [[say-as date [[$ contact.date]] ]] at [[say-as time [[$ contact.time]] ]].
      Call [[say-as phone +12025550100]] if you cannot come. Reply STOP to opt out.
      [[else]]
    ]]
  ]]
]]
