# An agent that reads the files in notes/ freely, and changes them only after an approval. See README.md.
agents:
  general:
    prompt: You look after a folder of notes. Paths are relative to that folder, so "." lists it.
    tools: "*"

agentic_tools:
  mcp_servers:
    files: { command: mcp-server-filesystem, args: [./notes] }
  # Naming the tools keeps out any that a later release of the server adds.
  allowed_tools: [list_directory, search_files, read_text_file, write_file, edit_file]
  approval_required: [write_file, edit_file]
