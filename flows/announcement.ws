[[# One notice for the phone and every other medium. Try: wordscript build announcement --media webpage]]

[[@ title: Planned water shutoff]]
[[@ organization: Riverside Water]] [[@ sender: notices@riverside.example]]

[[import works.yaml]]

[[keyword 8, español [[language es]] [[go notice]] ]]

[[media phone, speech [[play chime.wav]] ]]

[[! notice]]
[[h 1 Planned water shutoff]]

We are replacing a water main. On [[b [[say-as date [[$ works.date]] ]] ]], the water will be off
from [[say-as time [[$ works.from]] ]] to [[say-as time [[$ works.until]] ]] on these streets:

[[each street in works.streets
  [[* [[$ street]] ]]
]]

Updates are at [[a https://riverside.example/works riverside.example/works]].

[[# A text message is paid for by its length, so it stops here.]]
[[media message [[exit]] ]]

[[pause 1s]]

[[h 2 How to prepare]]

[[* Fill jugs the night before: a gallon for each person.]]
[[* Do not run the dishwasher or the washing machine.]]
[[* Keep your faucets closed until the work is done.]]

[[h 2 When the water is back]]

It may look cloudy at first. Run a [[em cold]] faucet until it is clear. You do not need to boil it.

[[h 2 Extra help]]

[[prompt Does anyone in your home need water for medical care?
  [[media phone
    Say yes or no. [[ [[@ language: es-US]] Para español, marque 8. ]]
  ]]
  [[response yes
    We will bring you bottled water for free. Call us on [[say-as phone +12025550142]] the day before.
  ]]
  [[response no
    Please check on a neighbor who might.
  ]]
]]
