[[# A clinic's front desk, for callers who talk freely. It works from patients.csv, whose rows are made up,
  and slots.csv. Try Alex Sample, born on the 27th of September 1979.
  Robin Sample, born on the 4th of November 1982, has a bill to pay.]]

[[@ title: Riverside Dental]] [[@ channels: phone, sms, chat]]
[[@ timezone: America/New_York]]
[[@ hours: Mon-Fri 08:00-17:00]]

[[import patients.csv]]
[[import slots.csv]]

[[keyword 0, a person, reception [[go reception]] ]]
[[keyword *, go back [[back]] ]]
[[giveup [[go reception]] ]]

[[media sms, chat [[ Thanks for contacting [[$ @title]]. ]] [[else Thanks for calling [[$ @title]].]] ]]

[[! help]]
[[prompt How can I help?
  [[response 1, booking, book
    [[examples
      I'd like to make an appointment
      can I come in for a check-up
      I need to see the dentist next week
      do you have anything free
      I'm due for a cleaning
      can you fit me in
      I want to get my teeth looked at
      I want to schedule a visit
    ]]
    [[go book]]
  ]]
  [[response 2, changing an appointment, cancellation, reschedule
    [[examples
      I can't make my appointment
      I need to move my visit to another day
      something has come up and I can't come
      can I change the time I was given
      I won't be able to come in tomorrow
    ]]
    [[go reception]]
  ]]
  [[response 3, billing, balance, pay
    [[examples
      how much do I owe
      I got an invoice from you
      I want to settle my account
      is there anything outstanding
      I was charged for my last visit
    ]]
    [[go bill]]
  ]]
  [[response 4, opening hours, hours, address
    [[examples
      when are you open
      what time do you close today
      are you open on Saturday
      where are you
      how do I get there
    ]]
    We are at 12 Mill Lane, and open from eight until five on weekdays.
    [[go anything-else]]
  ]]
  [[response 5, an emergency, urgent, pain, toothache
    [[examples
      my tooth really hurts
      I broke a tooth
      my gum won't stop bleeding
      my face is swollen
      my filling fell out
    ]]
    [[go emergency]]
  ]]
]]

[[section book
  [[detour identify]]
  [[prompt Which time suits you?
    [[choose slot in slots
      [[@ confirm: true]]
      [[label [[$ slot.day]] at [[say-as time [[$ slot.time]] ]] ]]

      [[# With a booking system, send it here: [[request booking https://… [[field time = slot.time]] ]] ]]
      [[outcome booked]]
      You're booked for [[$ slot.day]] at [[say-as time [[$ slot.time]] ]].
      [[go anything-else]]
      [[else Nothing is free this week. [[go reception]] ]]
    ]]
    [[response none of those, another week [[go reception]] ]]
  ]]
]]

[[section bill
  [[detour identify]]
  [[if not receipt [[outcome balance]] ]]
  [[if patient.balance > 0 and not receipt
    You owe [[say-as money [[$ patient.balance]] ]].
    [[prompt Would you like to pay by card now?
      [[response yes [[go payment]] ]]
      [[response no]]
    ]]
    [[else You owe nothing.]]
  ]]
  [[go anything-else]]
]]

[[# Twilio asks for the card, so its number never comes here.]]
[[section payment
  [[pay receipt [[$ patient.balance]]
    [[@ description: Riverside Dental balance]]
    [[else
      [[if pay.result = "cancelled"
        Nothing was charged. [[go anything-else]]
      ]]
      [[if pay.result = "declined" or pay.result = "invalid"
        [[prompt That card didn't work. Would you like to try another?
          [[response yes [[go payment]] ]]
          [[response no [[go anything-else]] ]]
        ]]
      ]]
      I couldn't complete the payment. [[go reception]]
    ]]
  ]]

  [[# With a billing system, send it here: [[request paid https://… [[field code = receipt.confirmation]] ]] ]]
  [[outcome paid]]
  Thank you. The card ending in [[say-as digits [[$ receipt.last4]] ]] was charged.
  [[go anything-else]]
]]

[[section emergency
  [[outcome emergency]]
  If you have trouble breathing or swallowing, call [[say-as digits 911]] now.
  [[if not time.open [[go on-call]] ]]
  [[go reception]]
]]

[[section on-call
  [[media sms, chat
    Please phone [[say-as phone +12025550100]], and we will ring the dentist on call. [[exit]]
  ]]
  We are closed, so I will ring the dentist on call.
  [[# The key keeps the mobile's voicemail from taking the call.]]
  [[transfer +12025550130
    [[@ ring: 25s]] [[@ accept: 1]]
    [[whisper An emergency call for [[$ @title]]. Press 1 to take it.]]
  ]]
  The dentist could not pick up. Please leave your name and what is wrong after the tone.
  [[record urgent_message]]
  [[if urgent_message
    [[outcome emergency-message]] Thank you. If it gets worse, please go to an emergency room.
    [[else I heard nothing. If you cannot wait, please go to an emergency room.]]
  ]]
  [[exit]]
]]

[[section reception
  [[media sms, chat
    Please phone reception on [[say-as phone +12025550120]]. [[exit]]
  ]]
  [[if not time.open
    Reception is closed. It opens at eight on weekdays. [[go anything-else]]
  ]]
  Let me put you through to reception.
  [[transfer +12025550120
    [[else Nobody could pick up. Please try again later.]]
  ]]
  [[exit]]
]]

[[section anything-else
  [[prompt Is there anything else?
    [[response yes [[go help]] ]]
    [[response no [[ Goodbye. ]] [[exit]] ]]
    [[giveup Goodbye. [[exit]] ]]
  ]]
]]

[[section identify
  [[if not patient
    [[prompt What is your date of birth? [[collect born birthdate [[@ confirm: true]] ]] ]]
    [[prompt And your last name? [[collect name name]] ]]
    [[find patient in patients where patient.born = born and name contains patient.last_name
      Thank you, [[$ patient.first_name]].
      [[else I can't find you in our records. [[go reception]] ]]
    ]]
  ]]
]]
