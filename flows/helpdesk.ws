[[# A whole phone line in two languages. The Spanish is in helpdesk.es.po. Try account 104233.]]

[[@ title: Riverside Water]] [[@ channels: phone, sms, chat]]
[[@ timezone: America/New_York]]
[[@ hours: Mon-Fri 08:00-18:00, Sat 09:00-13:00]]
[[@ holidays: 01-01, 07-04, 12-25]]

[[import accounts.csv]]

[[keyword 0, agent, operator, a person [[go agent]] ]]

[[media sms, chat [[ Thanks for contacting [[$ @title]]. ]] [[else Thanks for calling [[$ @title]].]] ]]

[[! menu]]
[[prompt
  [[media phone, terminal
    For your bill, say billing or press 1. To report a leak, say leak or press 2.
    For our opening hours, say hours or press 3. For a person, press 0.
    [[if call.language = "en-US"
      [[ [[@ language: es-MX]] Para español, marque 8. ]]
    ]]
    [[else We can help with your bill, a leak or our opening hours. You can also ask for a person.]]
  ]]
  [[response 1, billing, my bill, balance, payment [[go billing]] ]]
  [[response 2, leak, burst pipe, flooding [[go leak]] ]]
  [[response 3, hours, opening hours
    [[detour hours]]
    [[go anything-else]]
  ]]
  [[response 8, español, Spanish
    [[language es-MX]]
    [[go menu]]
  ]]
  [[nomatch Sorry, I missed that.]]
  [[giveup [[go agent]] ]]
]]

[[section billing
  [[prompt
    [[media phone, terminal
      Please say or enter your six digit account number.
      [[else What is your six digit account number?]]
    ]]
    [[collect number digits [[@ length: 6]] [[@ confirm: true]] ]]
    [[giveup [[go agent]] ]]
  ]]

  [[# With a billing system, replace this with: [[request account https://…/[[$ number]] ]] ]]
  [[find account in accounts where account.number = number
    [[else
      I can't find account [[say-as digits [[$ number]] ]].
      [[prompt Would you like to try another number?
        [[response yes [[go billing]] ]]
        [[response no [[go agent]] ]]
      ]]
    ]]
  ]]

  [[outcome balance]]
  [[if account.due > 0
    You owe [[say-as money [[$ account.due]] ]], due on [[say-as date [[$ account.due_date]] ]].
    [[prompt
      [[media phone, terminal, sms
        [[ Shall I text you a link to pay? ]]
        [[else Would you like a link to pay?]]
      ]]
      [[response yes
        [[media chat [[ You can pay on [[a https://pay.example.org our website]]. ]] [[go anything-else]] ]]
        [[sms Pay your [[$ @title]] bill of [[say-as money [[$ account.due]] ]] at https://pay.example.org
          [[else I couldn't send the text. You can pay on our website. [[go anything-else]] ]]
        ]]
        I have sent it.
      ]]
      [[response no]]
    ]]
    [[else Nothing is due.]]
  ]]
  [[go anything-else]]
]]

[[section leak
  [[outcome leak]]
  [[media sms, chat
    Please phone our repair crew on [[say-as phone +12025550111]]. They answer day and night.
    [[go offer-message]]
  ]]
  I'm connecting you to our repair crew, who answer day and night.
  [[transfer +12025550111
    [[else The crew are all out on calls. [[go message]] ]]
  ]]
]]

[[section agent
  [[media sms, chat
    [[outcome agent]]
    To talk to a person, phone [[say-as phone +12025550112]]. [[detour hours]]
    [[go offer-message]]
  ]]
  [[if not time.open
    Our office is closed. [[detour hours]] [[go message]]
  ]]
  [[outcome agent]]
  Let me find someone for you.
  [[transfer +12025550112
    [[else The front desk is busy.]]
  ]]
  [[queue support
    [[if queue.waited > 300
      Sorry for the long wait. [[go message]]
    ]]
    Thank you for holding.
    [[else Nobody is free just now. [[go message]] ]]
  ]]
]]

[[section offer-message
  [[prompt Would you like to leave a message too?
    [[response yes [[go message]] ]]
    [[response no [[go goodbye]] ]]
  ]]
]]

[[section message
  [[media sms, chat
    Please include your name and your number.
    [[else Please leave your name, your number and a message after the tone.]]
  ]]
  [[record message]]
  [[if message
    [[outcome voicemail]] Thank you. We will call you back.
    [[else I didn't hear a message.]]
  ]]
  [[go goodbye]]
]]

[[section anything-else
  [[prompt Is there anything else?
    [[response yes [[go menu]] ]]
    [[response no [[go goodbye]] ]]
  ]]
]]

[[section goodbye
  Goodbye. [[exit]]
]]

[[section hours
  We are open from eight until six on weekdays, and from nine until one on Saturdays.
]]
