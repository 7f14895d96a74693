# Gives the local server a public https address, for trying a real number. See docs/guides/twilio.md.
# Keep your ngrok token out of this file: it is read from NGROK_AUTHTOKEN.
version: 3
agent:
  web_addr: 127.0.0.1:4040
endpoints:
  - name: wordscript
    # url: https://YOUR-NAME.ngrok-free.app
    upstream:
      url: 3000
