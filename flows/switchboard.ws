[[# A company's switchboard. Try: wordscript call switchboard]]

[[@ title: Riverside Engineering]]
[[import staff.csv]]
[[keyword 0, operator, a person [[go reception]] ]]

[[# Refused before anything is said, so the call is never answered or billed.]]
[[if call.from = "+12025550166" [[reject]] ]]

Thank you for calling [[$ @title]].

[[! menu]]
[[prompt For the staff directory, press 1. For sales, press 2. For support, press 3.
  To join a conference, press 4. For the operator, press 0.
  [[response 1, directory, staff, extension [[go directory]] ]]
  [[response 2, sales [[go sales]] ]]
  [[response 3, support, help [[go support]] ]]
  [[response 4, conference, meeting [[go meeting]] ]]
  [[giveup [[go reception]] ]]
]]

[[section directory
  [[prompt Say the name of the person that you want, or enter their extension.
    [[choose person in staff
      [[@ key: person.extension]]
      [[label [[$ person.name]] ]]
      [[else [[go reception]] ]]
    ]]
    [[giveup [[go reception]] ]]
  ]]
  Calling [[$ person.name]].
  [[transfer [[$ person.phone]]
    [[@ ring: 20s]] [[@ accept: 1]]
    [[whisper A call from the switchboard for [[$ person.name]]. Press 1 to take it.]]
  ]]
  [[if transfer.result = "busy"
    [[$ person.name]] is on another call.
    [[else [[$ person.name]] is not available.]]
  ]]
  [[go message]]
]]

[[section sales
  Calling the sales team.
  [[# The desks ring together. The mobiles are tried one by one, since a voicemail might pick up.]]
  [[transfer +12025550121, +12025550122, +12025550123
    [[@ ring: 15s]]
  ]]
  [[transfer +12025550131, +12025550132
    [[@ order: in turn]] [[@ ring: 15s]] [[@ accept: 1]]
    [[whisper A sales call. Press 1 to take it.]]
    [[after Thank you for calling. Goodbye. [[exit]] ]]
  ]]
  Nobody in sales is free.
  [[go message]]
]]

[[section support
  [[queue support
    Please hold for support. Or press 1, and we will call you back.
    [[response 1, call me back
      [[call-later switchboard-callback
        [[else We cannot call this number back. [[go message]] ]]
      ]]
      [[outcome callback]] We will call you back. Goodbye.
      [[exit]]
    ]]
  ]]
  Support cannot take your call just now.
  [[go message]]
]]

[[section meeting
  [[# In a real company, check the PIN with a request, so that it is not in the script.]]
  [[set tries = 0]]
  [[! pin]]
  [[prompt Enter the four digit PIN of your conference.
    [[@ secret: true]] [[@ input: keys]]
    [[collect pin digits [[@ length: 4]] ]]
  ]]
  [[if pin = "9731"
    You are the host.
    [[conference weekly [[@ host: true]] [[else [[go no-conference]] ]] ]]
    [[go ended]]
  ]]
  [[if pin = "2468"
    The conference will begin when its host is here.
    [[conference weekly [[else [[go no-conference]] ]] ]]
    [[go ended]]
  ]]
  [[set tries = tries + 1]]
  That PIN is not right.
  [[if tries < 3 [[go pin]] ]]
  Goodbye.
  [[exit]]
]]

[[section ended The conference has ended. Goodbye. [[exit]] ]]
[[section no-conference The conference cannot be joined. [[go reception]] ]]

[[section reception
  [[transfer +12025550110
    [[@ ring: 20s]] [[@ capacity: 2]]
  ]]
  [[if transfer.result = "full"
    [[ Reception is busy with other calls. ]]
    [[else Reception is not answering.]]
  ]]
  [[go message]]
]]

[[section message
  Please leave a message after the tone.
  [[record voice_message]]
  [[if voice_message [[outcome message]] Thank you.]]
  Goodbye.
]]
