[[# The smallest useful call. Try it with: wordscript run hello]]

Hello, and welcome to Wordscript.

[[prompt Would you like to hear a joke?
  [[response yes
    Why did the telephone wear glasses? [[pause 1s]] It had lost its contacts.
  ]]
  [[response no
    Very wise.
  ]]
]]

Thanks for calling. Goodbye.
