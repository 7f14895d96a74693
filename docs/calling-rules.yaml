# The hours in which campaigns call, in the contact's own time. Wordscript reads this file.
# A call must satisfy every rule that applies to it. To add rules, write a list of the same
# form in calling-rules.yaml, in the folder where Wordscript runs. This is not legal advice.

- name: Everywhere
  hours: Mon-Sun 09:00-20:00

# A number does not show where its owner lives, so the strictest state rules that we know of
# apply to all: Kentucky starts at 10:00; Alabama, Louisiana and Mississippi ban Sundays.
- name: United States, marketing
  countries: [US, PR, VI, GU, MP, AS]
  purposes: [marketing]
  hours: Mon-Sat 10:00-20:00

# The CRTC's hours for marketing, applied to every automated call.
- name: Canada
  countries: [CA]
  hours: Mon-Fri 09:00-21:30, Sat-Sun 10:00-18:00

# The telemarketing industry standard. Add Easter and the weekdays given in lieu for each year.
- name: Australia, marketing
  countries: [AU]
  purposes: [marketing]
  hours: Mon-Fri 09:00-20:00, Sat 09:00-17:00
  holidays: [01-01, 01-26, 04-25, 12-25, 12-26, 2026-12-28, 2027-03-26, 2027-03-29, 2027-12-27, 2027-12-28]
