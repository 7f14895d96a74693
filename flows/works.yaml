# What announcement.ws says of the work. Change it here, and every medium follows.
date: 2027-03-09
from: "09:00"
until: "15:00"
streets:
  - Alder Street
  - Mill Lane
  - Orchard Avenue
