// Every staged file goes to the hook: it checks the documents, and the links to whatever else is among them.
export default { '*': 'kblint hook' };
