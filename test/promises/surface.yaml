# The public surface. Whatever is listed here keeps working in every later version: add to it, and take nothing out.
# surface.test.js and routes.test.js compare it with the package.

exports:
  - wordscript HeadingPlugin
  - wordscript ScriptError
  - wordscript analyticsPlugin
  - wordscript createWordscriptEngine
  - wordscript headingPlugin
  - wordscript htmlTranscriptPlugin
  - wordscript languageModelPlugin
  - wordscript slidePlugin
  - wordscript speechPlugin
  - wordscript standardPlugins
  - wordscript talkTimePlugin
  - wordscript voiceRouter
  - wordscript type Conversation
  - wordscript type StartOptions
  - wordscript type Turn
  - wordscript type Engine
  - wordscript type EngineOptions
  - wordscript type Flow
  - wordscript type AnswerType
  - wordscript type AudioFrame
  - wordscript type Hooks
  - wordscript type Question
  - wordscript type Utterance
  - wordscript type Logger
  - wordscript type Block
  - wordscript type BuiltFile
  - wordscript type Document
  - wordscript type Inline
  - wordscript type MediaContext
  - wordscript type Transcript
  - wordscript type ActionContext
  - wordscript type Kinds
  - wordscript type LookupContext
  - wordscript type Manifest
  - wordscript type Plugin
  - wordscript type PluginContext
  - wordscript type Deployment
  - wordscript type Site
  - wordscript type Builder
  - wordscript type LanguageModelOptions
  - wordscript type Loader
  - wordscript type Renderer
  - wordscript type Tag
  - wordscript type Input
  - wordscript type Diagnostic
  - wordscript type Element
  - wordscript type Node
  - wordscript type AnalyticsOptions
  - wordscript type VoiceRouter
  - wordscript type VoiceRouterOptions
  - wordscript/plugin PluginError
  - wordscript/plugin checkOptions
  - wordscript/plugin childrenOf
  - wordscript/plugin deadlineOf
  - wordscript/plugin destinationOf
  - wordscript/plugin splitTargets
  - wordscript/plugin targetOf
  - wordscript/plugin alternativesOf
  - wordscript/plugin didYouMean
  - wordscript/plugin dig
  - wordscript/plugin elseOf
  - wordscript/plugin failureOf
  - wordscript/plugin isOn
  - wordscript/plugin itemInList
  - wordscript/plugin messageOf
  - wordscript/plugin readAttribute
  - wordscript/plugin readChoice
  - wordscript/plugin readCount
  - wordscript/plugin readDuration
  - wordscript/plugin readFlag
  - wordscript/plugin readLanguage
  - wordscript/plugin readLength
  - wordscript/plugin readList
  - wordscript/plugin resultForStatus
  - wordscript/plugin standardPlugin
  - wordscript/plugin statusResult
  - wordscript/plugin toValue
  - wordscript/plugin within
  - wordscript/plugin type About
  - wordscript/plugin type AnswerType
  - wordscript/plugin type Attribute
  - wordscript/plugin type PluginContext
  - wordscript/plugin type AudioFrame
  - wordscript/plugin type Builder
  - wordscript/plugin type Collect
  - wordscript/plugin type Element
  - wordscript/plugin type HandoverDefinition
  - wordscript/plugin type HandoverResult
  - wordscript/plugin type TwimlContext
  - wordscript/plugin type Hooks
  - wordscript/plugin type Listening
  - wordscript/plugin type Logger
  - wordscript/plugin type Node
  - wordscript/plugin type Place
  - wordscript/plugin type Plugin
  - wordscript/plugin type Reporter
  - wordscript/plugin type Run
  - wordscript/plugin type Style
  - wordscript/plugin type Tag
  - wordscript/plugin type Template
  - wordscript/plugin type Value
  - wordscript/plugin type Word
  - wordscript/browser ScriptError
  - wordscript/browser createWordscriptEngine
  - wordscript/browser standardPlugins
  - wordscript/browser type Conversation
  - wordscript/browser type Turn
  - wordscript/browser type Diagnostic
  - wordscript/browser type BuiltFile
  - wordscript/browser type Flow
  - wordscript/browser type Plugin
  - wordscript/browser type BrowserEngine
  - wordscript/package.json

commands:
  - wordscript [command]
  - wordscript -V, --version
  - wordscript init [dir]
  - wordscript serve [dir]
  - wordscript serve --ngrok
  - wordscript serve --edit
  - wordscript run <file>
  - wordscript run --var <name=value>
  - wordscript run --media <medium>
  - wordscript run --record <file>
  - wordscript run --json
  - wordscript call <flow>
  - wordscript call --twiml
  - wordscript call --sms
  - wordscript call --chat
  - wordscript call --from <number>
  - wordscript call --to <number>
  - wordscript call --ngrok
  - wordscript check [paths...]
  - wordscript check --json
  - wordscript fmt [paths...]
  - wordscript fmt --check
  - wordscript lsp
  - wordscript lsp --stdio
  - wordscript lsp --clientProcessId <pid>
  - wordscript test [paths...]
  - wordscript test --generate
  - wordscript test --min-coverage <percent>
  - wordscript test --junit <file>
  - wordscript test --json
  - wordscript graph <file>
  - wordscript graph --format <format>
  - wordscript graph --mermaid
  - wordscript graph --out <file>
  - wordscript graph --force
  - wordscript compile <file>
  - wordscript compile --json
  - wordscript connect <number> <flow>
  - wordscript connect --ngrok
  - wordscript connect --json
  - wordscript doctor [dir]
  - wordscript doctor --ngrok
  - wordscript doctor --json
  - wordscript campaign [command]
  - wordscript campaign plan <flow> <contacts>
  - wordscript campaign plan --consent <how>
  - wordscript campaign plan --consent-only <wordings>
  - wordscript campaign plan --consent-except <wordings>
  - wordscript campaign plan --hear <contact>
  - wordscript campaign plan --country <code>
  - wordscript campaign plan --phone-column <name>
  - wordscript campaign plan --date-order <order>
  - wordscript campaign plan --start-at <time>
  - wordscript campaign plan --rate <calls>
  - wordscript campaign plan --concurrency <calls>
  - wordscript campaign plan --attempts <count>
  - wordscript campaign plan --retry-after <time>
  - wordscript campaign plan --simulate
  - wordscript campaign plan --json
  - wordscript campaign start <flow> <contacts>
  - wordscript campaign start --consent <how>
  - wordscript campaign start --consent-only <wordings>
  - wordscript campaign start --consent-except <wordings>
  - wordscript campaign start --country <code>
  - wordscript campaign start --phone-column <name>
  - wordscript campaign start --date-order <order>
  - wordscript campaign start --start-at <time>
  - wordscript campaign start --rate <calls>
  - wordscript campaign start --concurrency <calls>
  - wordscript campaign start --attempts <count>
  - wordscript campaign start --retry-after <time>
  - wordscript campaign start --simulate
  - wordscript campaign start --json
  - wordscript campaign add <id> <contacts>
  - wordscript campaign add --json
  - wordscript campaign add --consent <how>
  - wordscript campaign add --consent-only <wordings>
  - wordscript campaign add --consent-except <wordings>
  - wordscript campaign add --country <code>
  - wordscript campaign add --phone-column <name>
  - wordscript campaign add --date-order <order>
  - wordscript campaign withdraw <id> [contact]
  - wordscript campaign withdraw --json
  - wordscript campaign withdraw --where <column=value...>
  - wordscript campaign list
  - wordscript campaign list --json
  - wordscript campaign status <id>
  - wordscript campaign status --json
  - wordscript campaign status --watch
  - wordscript campaign pause <id>
  - wordscript campaign pause --json
  - wordscript campaign resume <id>
  - wordscript campaign resume --json
  - wordscript campaign cancel <id>
  - wordscript campaign cancel --json
  - wordscript campaign export <id>
  - wordscript campaign export --json
  - wordscript campaign export --excel
  - wordscript dnc [command]
  - wordscript dnc add <numbers...>
  - wordscript dnc add --json
  - wordscript dnc add --country <code>
  - wordscript dnc add --reason <text>
  - wordscript dnc remove <numbers...>
  - wordscript dnc remove --json
  - wordscript dnc remove --country <code>
  - wordscript dnc list
  - wordscript dnc list --json
  - wordscript dnc import <file>
  - wordscript dnc import --json
  - wordscript dnc import --country <code>
  - wordscript dnc import --reason <text>
  - wordscript dnc import --phone-column <name>
  - wordscript erase <number>
  - wordscript erase --country <code>
  - wordscript erase --json
  - wordscript store [command]
  - wordscript store backup <file>
  - wordscript store copy <url>
  - wordscript store copy --json
  - wordscript store reset-secret
  - wordscript store reset-secret --yes
  - wordscript build <file>
  - wordscript build --media <media>
  - wordscript build --out <dir>
  - wordscript build --language <language>
  - wordscript build --var <name=value>
  - wordscript publish [dir]
  - wordscript publish --out <dir>
  - wordscript publish --url <url>
  - wordscript publish --title <title>
  - wordscript publish --deploy <target>
  - wordscript publish --watch
  - wordscript publish --var <name=value>
  - wordscript import <file> [others...]
  - wordscript import --out <file>
  - wordscript import --format <name>
  - wordscript import --force
  - wordscript import --json
  - wordscript export <file>
  - wordscript export --format <format>
  - wordscript export --language <language>
  - wordscript export --out <file>
  - wordscript export --force
  - wordscript transcript <call>
  - wordscript transcript --format <format>
  - wordscript transcript --out <file>
  - wordscript transcript --force
  - wordscript plugins [id]
  - wordscript plugins --flows <dir>
  - wordscript plugins --json

settings:
  - CHAT_ORIGINS
  - CHAT_PROXIES
  - CHAT_RATE_LIMIT
  - DATABASE_URL
  - FALLBACK_NUMBER
  - HOST
  - LOG_LEVEL
  - MACHINE_DETECTION_SILENCE_TIMEOUT
  - MACHINE_DETECTION_SPEECH_END_THRESHOLD
  - MACHINE_DETECTION_SPEECH_THRESHOLD
  - MACHINE_DETECTION_TIMEOUT
  - NGROK_API_URL
  - PORT
  - PUBLIC_URL
  - RETENTION_DAYS
  - TWILIO_ACCOUNT_SID
  - TWILIO_API_KEY
  - TWILIO_API_SECRET
  - TWILIO_API_URL
  - TWILIO_AUTH_TOKEN
  - TWILIO_EDGE
  - TWILIO_FROM_NUMBER
  - TWILIO_REGION
  - TWILIO_SECONDARY_AUTH_TOKEN
  - WORDSCRIPT_ADMIN_TOKEN
  - WORDSCRIPT_SECRET
  - WORDSCRIPT_URL

tags:
  - "[[ …]]"
  - "[[! NAME]]"
  - "[[# …]]"
  - "[[$ NAME MORE...]]"
  - "[[* …]]"
  - "[[@ …]]"
  - "[[a TARGET …]]"
  - "[[action NAME ARGUMENTS...]]"
  - "[[b …]]"
  - "[[back]]"
  - "[[choose ITEM in LIST …]]"
  - "[[collect NAME TYPE …]]"
  - "[[dequeue NAME]]"
  - "[[detour SECTION]]"
  - "[[each ITEM in LIST …]]"
  - "[[else …]]"
  - "[[em …]]"
  - "[[examples …]]"
  - "[[exit]]"
  - "[[feed NAME URL]]"
  - "[[field NAME …]]"
  - "[[header NAME …]]"
  - "[[status CODES …]]"
  - "[[file NAME PATH]]"
  - "[[files NAME PATTERN]]"
  - "[[find ITEM in LIST where CONDITION …]]"
  - "[[form …]]"
  - "[[giveup …]]"
  - "[[go TARGET]]"
  - "[[h LEVEL …]]"
  - "[[html …]]"
  - "[[i …]]"
  - "[[if CONDITION …]]"
  - "[[ignore …]]"
  - "[[import FILE]]"
  - "[[include FILE]]"
  - "[[keyword ALTERNATIVES …]]"
  - "[[label …]]"
  - "[[language LANGUAGE]]"
  - "[[media MEDIA …]]"
  - "[[noinput …]]"
  - "[[nomatch …]]"
  - "[[optout]]"
  - "[[outcome NAME]]"
  - "[[pause DURATION]]"
  - "[[phoneme IPA …]]"
  - "[[play FILE-OR-URL …]]"
  - "[[prompt …]]"
  - "[[queue NAME …]]"
  - "[[pay NAME AMOUNT]]"
  - "[[record NAME]]"
  - "[[recording SWITCH]]"
  - "[[transcribed NAME …]]"
  - "[[request NAME URL]]"
  - "[[response ALTERNATIVES …]]"
  - "[[say-as KIND …]]"
  - "[[section NAME …]]"
  - "[[set NAME …]]"
  - "[[sms …]]"
  - "[[strong …]]"
  - "[[sub SPOKEN …]]"
  - "[[transfer TARGET MORE...]]"
  - "[[whisper …]]"
  - "[[after …]]"
  - "[[conference NAME]]"
  - "[[reject]]"
  - "[[call-later FLOW]]"
  - "[[u …]]"
  - "[[voicemail …]]"
  - "[[finally …]]"

attributes:
  - attempts
  - auth
  - bargein
  - speechtimeout
  - hints
  - numbered
  - starts
  - ring
  - order
  - callerid
  - accept
  - capacity
  - host
  - muted
  - callback
  - channels
  - confirm
  - connector
  - currency
  - description
  - finish
  - date
  - deadline
  - encoding
  - env
  - expects
  - holidays
  - hours
  - input
  - key
  - language
  - layout
  - length
  - lexicon
  - listen
  - max
  - method
  - min
  - optout
  - organization
  - pattern
  - pitch
  - plugin
  - public
  - publish
  - purpose
  - due
  - lead
  - rate
  - refresh
  - save
  - secret
  - send
  - sender
  - style
  - timeout
  - timezone
  - title
  - unit
  - transcribe
  - transport
  - voice
  - volume

hooks:
  - plugins.willInstall
  - plugins.didInstall
  - plugins.willStop
  - script.willParse
  - script.didParse
  - script.didCompile
  - call.didStart
  - call.didTransition
  - call.didEnd
  - speech.willSpeak
  - speech.didSpeak
  - speech.didHear
  - prompt.willAsk
  - prompt.didMatch
  - prompt.noMatch
  - prompt.noInput
  - audio.didReceive
  - campaign.didSettle
  - build.didFinish

register:
  - tag
  - handover
  - type
  - attribute
  - action
  - lookup
  - check
  - speech
  - print
  - interact
  - resource
  - import
  - export
  - filter
  - voice
  - publish
  - deploy
  - mediaExport
  - transcript

# Each with its guard. SOCKET is a WebSocket. The console's cookie stands for the admin token on its own pages.
routes:
  POST /voice/:flow: Twilio signature
  POST /status: Twilio signature
  POST /status/recording: Twilio signature
  POST /status/transcription: Twilio signature
  POST /status/text: Twilio signature
  POST /sms/:flow: Twilio signature
  SOCKET /relay: Twilio signature
  SOCKET /stream: Twilio signature
  GET /audio/:id: unguessable id
  GET /chat.js: none
  GET /chat/:flow: none
  SOCKET /chat/:flow: allowed origin
  GET /carrier/*: local carrier's token
  GET /: none
  GET /healthz: none
  GET /readyz: none
  GET /metrics: admin token
  GET /api/calls: admin token
  POST /api/calls: admin token
  GET /api/calls/:id: admin token
  GET /api/calls/:id/recordings/:recording: admin token
  GET /api/events: admin token
  GET /api/attempts: admin token
  GET /api/reports/:flow: admin token
  GET /api/flows: admin token
  GET /api/flows/:name: admin token
  GET /api/editor: admin token
  GET /api/editor/script: admin token
  PUT /api/editor/script: admin token
  POST /api/editor/flows: admin token
  POST /api/editor/check: admin token
  POST /api/editor/complete: admin token
  POST /api/editor/format: admin token
  POST /api/editor/example: admin token
  GET /api/dnc: admin token
  POST /api/dnc: admin token
  DELETE /api/dnc/:phone: admin token
  POST /api/erase: admin token
  POST /api/campaigns/:id/plan: admin token
  POST /api/campaigns/:id/contacts: admin token
  DELETE /api/campaigns/:id/contacts: admin token
  DELETE /api/campaigns/:id/contacts/:contact: admin token
  GET /api/campaigns/:id/contacts: admin token
  GET /api/campaigns: admin token
  POST /api/campaigns: admin token
  POST /api/campaigns/plan: admin token
  GET /api/campaigns/:id: admin token
  POST /api/campaigns/:id/pause: admin token
  POST /api/campaigns/:id/resume: admin token
  POST /api/campaigns/:id/cancel: admin token
  GET /api/campaigns/:id/decisions: admin token
  GET /api/campaigns/:id/export: admin token
  GET /console/*: admin token
  POST /console/*: admin token in the form
  POST /console/sign-out: allowed origin
  GET /console/assets/*: admin token
  GET /console/assets/public/*: none
  SOCKET /console/live: admin token
  SOCKET /console/phone: admin token
